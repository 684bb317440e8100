using Ppsz.Core.Search;

namespace Ppsz.Cli.Printing;

/// <summary>A search's progress as one line that fits 80 columns.</summary>
internal static class ProgressBar
{
    private const int Cells = 20;

    /// <summary>Describes the search that has done the most work.</summary>
    public static string Of(SearchProgress progress)
    {
        var work = $"{Count(progress.Ticks)} ticks" + (progress.Tries is { } tries ? $", {Count(tries)} tries" : "");
        return (progress.Lanes?.MaxBy(search => search.Ticks)?.Lane, progress) switch
        {
            ("cdcl", { Learning: var (conflicts, learned, variables) }) =>
                $"{Count(conflicts)} conflicts, {Count(learned)} learned, {Count(variables)} variables left, {work}",
            ("walk", { BrokenClauses: { } broken }) => $"walk: {Count(broken)} broken clauses, {work}{Left(progress)}",
            ("reasoning", _) => $"reasoning by counting, parity and symmetry, {work}",
            ("cdcl" or "walk", _) or (_, { Explored: null }) => work,
            (_, { Explored: { } explored }) => $"[{Bar(explored)}] {100 * explored:F1}%, {work}{Left(progress)}",
        };
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{seconds:F1} s",
        < 6000 => $"{seconds / 60:F1} min",
        < 172_800 => $"{seconds / 3600:F1} h",
        _ => $"{seconds / 86_400:G3} days",
    };

    private static string Bar(double share) =>
        new string('#', (int)(Math.Clamp(share, 0, 1) * Cells)).PadRight(Cells, '.');

    private static string Left(SearchProgress progress) =>
        progress.EstimatedSecondsLeft is { } seconds ? $", about {Duration(seconds)} left" : "";

    private static string Count(long count) => count switch
    {
        < 1_000_000 => $"{count}",
        < 1_000_000_000 => $"{count / 1e6:F1}M",
        _ => $"{count / 1e9:F1}G",
    };
}
