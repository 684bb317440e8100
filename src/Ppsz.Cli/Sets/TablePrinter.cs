using System.Text.Json;
using Ppsz.Cli.Printing;
using Ppsz.Core;
using Ppsz.Core.Search;
using Ppsz.Shared;

namespace Ppsz.Cli.Sets;

/// <summary>Standard output for a folder.</summary>
internal static class TablePrinter
{
    private const int LongestName = 200;

    public static void PrintJson(SetTable table) =>
        Console.WriteLine(JsonSerializer.Serialize(table, SetJson.Default.SetTable));

    public static void PrintCsv(SetTable table)
    {
        ResultCsv.Print(table.Items);
        foreach (var footnote in Footnotes(table))
        {
            Terminal.Note(footnote);
        }
    }

    /// <summary>A line for each file and a column for each algorithm, with the scores below.</summary>
    public static void PrintText(SetTable table)
    {
        var scores = table.Algorithms;
        List<string[]> lines =
        [
            ["file", .. scores.Select(score => score.Algorithm)],
            .. table.Items.GroupBy(row => row.File).Select(Line),
            ["solved", .. scores.Select(score => $"{score.Solved} of {score.Jobs}")],
            ["PAR-2", .. scores.Select(score => $"{score.Par2:0.000} s")],
        ];
        var widths = lines[0].Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        foreach (var line in lines)
        {
            Console.WriteLine(
                string.Join("   ", line.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        foreach (var footnote in Footnotes(table))
        {
            Console.WriteLine(footnote);
        }

        // A service of release 1.0 has no row for a job that was deleted.
        string[] Line(IEnumerable<SetResult> rows) =>
        [
            Excerpt.Of(rows.First().Name, LongestName),
            .. scores.Select(score => rows.FirstOrDefault(row => row.Algorithm == score.Algorithm))
                .Select(row => row is null ? "" : Outcome(row) + (row.Change is null ? "" : " *")),
        ];
    }

    public static string Outcome(SetResult row) => row.Verdict switch
    {
        Verdict.Satisfiable => $"SAT   {row.Seconds:0.000} s",
        Verdict.Unsatisfiable => $"UNSAT {row.Seconds:0.000} s",
        _ => row.Reason ?? row.State,
    };

    private static IEnumerable<string> Footnotes(SetTable table)
    {
        if (table.Assumptions is { } assumptions)
        {
            yield return $"Every verdict is under the assumptions {string.Join(' ', assumptions)}.";
        }

        if (table.Items.Count(row => row.Change is not null) is > 0 and var changed)
        {
            yield return $"* Resumed or deleted later: {changed} of the jobs. "
                + "The table and the scores show how they did within the set's limits.";
        }
    }
}
