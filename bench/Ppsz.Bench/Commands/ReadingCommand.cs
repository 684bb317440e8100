using System.CommandLine;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;

namespace Ppsz.Bench.Commands;

/// <summary>
/// Times reading through each solver's ordinary command line. A file that ends in a bad token is read to its end and
/// refused. One that ends in the empty clause is also made ready for a search, which then has nothing to do.
/// </summary>
internal static class ReadingCommand
{
    private const double Timeout = 600;

    public static Command Create()
    {
        var command = new Command("reading", "Time reading a formula, and one ten times as large.");
        var contestants = new ContestantFlags(command);
        var clauses = command.AddFlag(
            "--clauses", 300_000, "The smaller formula's clauses, of width 3, over a third as many variables.");
        var runs = command.AddFlag("--runs", 3, "Runs of each, of which the fastest counts.");
        command.SetAction(parsed => Run(contestants.Read(parsed), parsed.GetValue(clauses), parsed.GetValue(runs)));
        return command;
    }

    private static void Run(List<Contestant> contestants, int clauses, int runs)
    {
        using var scratch = new Scratch();
        var table = new Table(
            "Work", "Solver", "Input (MB)", "Seconds", "Peak memory (MB)", "Growth of input, time, memory");
        string[] files =
        [
            scratch.Write("small.cnf", EndingInEmptyClause(clauses)),
            scratch.Write("large.cnf", EndingInEmptyClause(10 * clauses)),
        ];
        Measure("Read and index", exitCode: 20);
        foreach (var path in files)
        {
            using var file = File.OpenWrite(path);
            file.Seek(-"0\n".Length, SeekOrigin.End);
            file.Write("?"u8);
        }

        Measure("Read", exitCode: null);
        Console.WriteLine(table);

        void Measure(string work, int? exitCode)
        {
            foreach (var contestant in contestants)
            {
                var best = Array.ConvertAll(files, file => Enumerable.Range(0, runs)
                    .Select(_ => contestant.Run(file, Timeout, scratch))
                    .MinBy(run => run.Seconds)!);
                if (best.Any(run => exitCode is null ? run.ExitCode is 10 or 20 or null : run.ExitCode != exitCode))
                {
                    throw new BenchException($"{contestant.Name} did not end as it should in '{work}'.");
                }

                var sizes = Array.ConvertAll(files, file => new FileInfo(file).Length / 1e6);
                var growth = $"{sizes[1] / sizes[0]:F1}, {best[1].Seconds / best[0].Seconds:F1}, "
                    + $"{best[1].PeakMegabytes / best[0].PeakMegabytes:F1}";
                foreach (var (at, run) in best.Index())
                {
                    table.Add(
                        work,
                        contestant.Name,
                        $"{sizes[at]:F1}",
                        $"{run.Seconds:F3}",
                        $"{run.PeakMegabytes:F0}",
                        at == 0 ? "" : growth);
                }
            }
        }
    }

    private static Formula EndingInEmptyClause(int clauses)
    {
        var formula = RandomFormulas.Uniform(clauses / 3, clauses, width: 3, seed: 1);
        return Formula.FromClauses(
            Enumerable.Range(0, clauses).Select(clause => formula[clause].ToArray()).Append([]), formula.VariableCount);
    }
}
