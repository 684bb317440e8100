using System.CommandLine;
using System.Diagnostics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Papers;

namespace Ppsz.Bench.Commands;

/// <summary>Times the same randomized tries in the lanes of a vector and one after the other, on one thread.</summary>
internal static class TriesCommand
{
    public static Command Create()
    {
        var command = new Command("tries", "Tries a second of ppz and ppsz in 512 lanes, beside the scalar decoder.");
        var sizes = command.AddFlag<int[]>(
            "--variables", [50, 250], "The sizes of the random 3-CNFs, which are at the threshold.");
        var seconds = command.AddFlag("--seconds", 1.0, "The time for each figure, after half as much to warm up.");
        command.SetAction(parsed =>
        {
            var table = new Table("Algorithm", "n", "Scalar tries/s", "Lane tries/s", "Ratio");
            foreach (var (algorithm, heuristic) in new[] { ("ppz", "unit"), ("ppsz", "probe") })
            {
                foreach (var size in parsed.GetRequiredValue(sizes))
                {
                    var clauses = ClauseSet.From(
                        RandomFormulas.Uniform(size, (int)(size * RandomFormulas.Threshold(3)), 3, seed: 1));
                    var source = new TrialSource(SplitMix.For(1, 0));
                    var decoder =
                        new RandomDecoder(clauses, Implication.Named(heuristic, clauses, 1, source.Meter), source);
                    var scalar = Rate(new ScalarTrials(clauses, source, decoder), parsed.GetValue(seconds));
                    var lanes = Rate(new LaneTrials(clauses, heuristic, source), parsed.GetValue(seconds));
                    table.Add(algorithm, $"{size}", $"{scalar:N0}", $"{lanes:N0}", $"{lanes / scalar:F0}");
                }
            }

            Console.WriteLine(table);
        });
        return command;
    }

    private static double Rate(ITrials trials, double seconds)
    {
        RunFor(seconds / 2);
        return RunFor(seconds);

        double RunFor(double duration)
        {
            var (before, clock) = (trials.Tries, Stopwatch.StartNew());
            while (clock.Elapsed.TotalSeconds < duration)
            {
                for (var step = 0; step < 1000; step++)
                {
                    trials.Step();
                }
            }

            return (trials.Tries - before) / clock.Elapsed.TotalSeconds;
        }
    }
}
