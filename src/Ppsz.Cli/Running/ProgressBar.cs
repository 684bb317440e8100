using Ppsz.Core.Search;

namespace Ppsz.Cli.Running;

/// <summary>A search's progress as one line that fits 80 columns.</summary>
internal static class ProgressBar
{
    private const int Cells = 20;

    public static string Of(SearchProgress progress)
    {
        var work = $"{Count(progress.Ticks)} ticks" + (progress.Tries is { } tries ? $", {Count(tries)} tries" : "");
        if (progress.Explored is not { } explored)
        {
            return work;
        }

        var bar = new string('#', (int)(Math.Clamp(explored, 0, 1) * Cells)).PadRight(Cells, '.');
        var left = progress.EstimatedSecondsLeft is { } seconds ? $", about {Duration(seconds)} left" : "";
        return $"[{bar}] {100 * explored:F1}%, {work}{left}";
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{seconds:F1} s",
        < 6000 => $"{seconds / 60:F1} min",
        < 172_800 => $"{seconds / 3600:F1} h",
        _ => $"{seconds / 86_400:G3} days",
    };

    private static string Count(long count) => count switch
    {
        < 1_000_000 => $"{count}",
        < 1_000_000_000 => $"{count / 1e6:F1}M",
        _ => $"{count / 1e9:F1}G",
    };
}
