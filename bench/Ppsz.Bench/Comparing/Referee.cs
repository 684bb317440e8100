using System.Globalization;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Comparing;

/// <summary>One run of one contestant on one formula, judged.</summary>
internal sealed record Entry(
    string File, string Family, Contestant Contestant, int Seed, double Seconds, double PeakMegabytes)
{
    public Verdict Verdict { get; init; }

    public bool HasCheckedModel { get; init; }

    /// <summary>A crash, a bad model, or a verdict that cannot be right.</summary>
    public string? Fault { get; init; }

    public bool IsSolved => Verdict != Verdict.Unknown && Fault is null;
}

/// <summary>Runs all contestants on a formula, one after the other, and checks every answer.</summary>
internal sealed class Referee(IReadOnlyList<Contestant> contestants, double timeout, int seeds, Scratch scratch)
{
    public List<Entry> Run(Case @case)
    {
        // Most solvers refuse files as they are published, with a trailer or compressed, so the peers get a clean copy.
        var clean = scratch.Write("clean.cnf", @case.Formula);
        List<Entry> entries =
        [
            .. from contestant in contestants
               from seed in Enumerable.Range(1, contestant.TakesSeed ? seeds : 1)
               let run = contestant.Run(contestant.IsOurs ? @case.Path ?? clean : clean, timeout, scratch, seed)
               select Judge(
                   new(@case.Name, @case.Family, contestant, seed, run.Seconds, run.PeakMegabytes), run, @case.Formula),
        ];

        // A checked model outranks the label. With neither, verdicts that disagree are all in doubt.
        var truth = entries.Exists(entry => entry.HasCheckedModel) ? Verdict.Satisfiable : @case.Label;
        var isDisputed = entries.Where(entry => entry.IsSolved).DistinctBy(entry => entry.Verdict).Count() > 1;
        return entries.ConvertAll(entry => entry switch
        {
            { IsSolved: true } when truth != Verdict.Unknown && entry.Verdict != truth =>
                entry with { Fault = "wrong verdict" },
            { IsSolved: true } when truth == Verdict.Unknown && isDisputed => entry with { Fault = "disputed verdict" },
            _ => entry,
        });
    }

    private static Entry Judge(Entry entry, Measurement run, Formula formula) => run.ExitCode switch
    {
        10 => PrintedModel(run.Output) switch
        {
            [] => entry with { Verdict = Verdict.Satisfiable, Fault = entry.Contestant.IsOurs ? "no model" : null },
            var model when IsModel(model, formula) =>
                entry with { Verdict = Verdict.Satisfiable, HasCheckedModel = true },
            _ => entry with { Verdict = Verdict.Satisfiable, Fault = "bad model" },
        },
        20 => entry with { Verdict = Verdict.Unsatisfiable },
        0 or null => entry,
        _ => entry with { Fault = $"exit code {run.ExitCode}" },
    };

    /// <summary>The numbers of the v lines, or of the line after MiniSat's "SAT", with the closing 0.</summary>
    private static List<int> PrintedModel(string output)
    {
        var lines = output.Split('\n');
        return
        [
            .. lines.Where(
                (line, at) => line.StartsWith("v ", StringComparison.Ordinal) || (at > 0 && lines[at - 1] == "SAT"))
                .SelectMany(line => line.Split(['v', ' ', '\r'], StringSplitOptions.RemoveEmptyEntries))
                .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out var literal) ? literal : 0),
        ];
    }

    private static bool IsModel(List<int> literals, Formula formula)
    {
        var model = literals.Where(literal => literal != 0).ToHashSet();
        return !model.Any(literal => model.Contains(-literal))
            && Enumerable.Range(0, formula.ClauseCount).Select(clause => formula[clause].ToArray())
                .All(clause => clause.Any(literal => model.Contains(literal) || clause.Contains(-literal)));
    }
}
