using System.CommandLine;
using System.Text.RegularExpressions;
using Ppsz.Bench.Comparing;

namespace Ppsz.Bench.Commands;

/// <summary>Runs solvers side by side, and exits 1 if one of ours is at fault.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("FORMULAS")
        {
            Description = "A folder, or a manifest with the columns path and status. Without it, give --variables.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("compare", "Run solvers side by side, check their answers, and report.") { source };
        var contestants = new ContestantFlags(command);
        var only = command.AddFlag("--only", "", "A regular expression that the files' relative paths must match.");
        var variables = command.AddFlag<int[]?>("--variables", null, "Generate uniform random formulas of these sizes.");
        var width = command.AddFlag("--width", 3, "Their clause width.");
        var ratio = command.AddFlag<double?>("--ratio", null, "Their clauses for each variable. Default: the threshold.");
        var count = command.AddFlag("--count", 10, "How many of each size.");
        var seed = command.AddFlag("--seed", 1L, "The first formula's seed.");
        var unsatisfiable = command.AddFlag("--unsatisfiable", false, "Keep only the unsatisfiable ones.");
        var timeout = command.AddFlag("--timeout", 10.0, "Seconds for each run.");
        var seeds = command.AddFlag(
            "--seeds", 1, "Runs of each command that has {seed}, with the seeds 1, 2, and so on.");
        var folder = command.AddFlag("--output", "artifacts/bench", "The folder for runs.tsv, report.md and cactus.svg.");
        command.SetAction(parsed =>
        {
            var filter = new Regex(parsed.GetRequiredValue(only));
            var cases = (parsed.GetValue(source), parsed.GetValue(variables)) switch
            {
                ({ } path, null or []) =>
                    Directory.Exists(path) ? Cases.InFolder(path, filter) : Cases.InManifest(path, filter),
                (null, [_, ..] sizes) => sizes.SelectMany(size => Cases.Generated(
                    size,
                    parsed.GetValue(width),
                    parsed.GetValue(ratio),
                    parsed.GetValue(count),
                    parsed.GetValue(seed),
                    parsed.GetValue(unsatisfiable))),
                _ => throw new BenchException("Give either a folder or manifest, or --variables."),
            };
            return Run(
                cases,
                contestants.Read(parsed),
                parsed.GetValue(timeout),
                parsed.GetValue(seeds),
                parsed.GetRequiredValue(folder));
        });
        return command;
    }

    private static int Run(
        IEnumerable<Case> cases, List<Contestant> contestants, double timeout, int seeds, string folder)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(timeout);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(seeds);
        Directory.CreateDirectory(folder);
        using var scratch = new Scratch();
        var referee = new Referee(contestants, timeout, seeds, scratch);
        List<Entry> entries = [];
        var report = new Report(contestants, entries, timeout);
        foreach (var @case in cases)
        {
            var runs = referee.Run(@case);
            entries.AddRange(runs);
            File.WriteAllLines(Path.Combine(folder, "runs.tsv"), report.Rows());
            var cells = runs.Select(run => $"{run.Fault ?? run.Verdict.ToString()} {run.Seconds:F3}");
            Console.Error.WriteLine(string.Join('\t', cells.Prepend(@case.Name)));
        }

        if (entries.Count == 0)
        {
            throw new BenchException("No formula matches.");
        }

        var faults = entries.FindAll(entry => entry.Fault is not null);
        var text = $"{report.Families()}\n{report.Summary()}"
            + string.Concat(faults.Select(entry => $"\n- {entry.Contestant.Name} on {entry.File}: {entry.Fault}"));
        Console.WriteLine(text);
        File.WriteAllText(Path.Combine(folder, "report.md"), text);
        File.WriteAllText(Path.Combine(folder, "cactus.svg"), report.CactusSvg());
        return faults.Exists(entry => entry.Contestant.IsOurs) ? 1 : 0;
    }
}
