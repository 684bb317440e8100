using System.CommandLine;
using Ppsz.Bench.Comparing;
using Ppsz.Core;
using Ppsz.Core.Bounds;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Commands;

/// <summary>Fits the base c of c^n to ticks, which are the same on every machine however busy it is.</summary>
internal static class GrowthCommand
{
    public static Command Create()
    {
        var command = new Command(
            "growth", "Fit the base c in c^n on random 3-SAT at the threshold, beside the proven bounds.");
        var lead = command.AddFlag<int[]>(
            "--lead", [100, 140, 180, 220, 260], "The sizes for the default schedule, with the lead.");
        var instances = command.AddFlag<int[]>(
            "--instances", [50, 75, 100, 125, 150], "The sizes for the instances alone.");
        var count = command.AddFlag("--count", 30, "Formulas of each size.");
        var seed = command.AddFlag("--seed", 1L, "The first formula's seed.");
        command.SetAction(parsed =>
        {
            var medians = new Table("Search", "Formulas", "n", "Count", "Median ticks");
            var bases = new Table("Search or bound", "c", "Standard error");
            Fit("With the lead", new SolveOptions { Assist = false }, parsed.GetRequiredValue(lead));
            Fit("Instances alone", new SolveOptions { LeadShare = 0 }, parsed.GetRequiredValue(instances));
            bases.Add(
                "Theorem 1, for few solutions and large n: 2^(1 − λ₃)",
                $"{Math.Pow(2, 1 - Exponents.Lambda(3)):F4}",
                "");
            bases.Add("The same at cut depth 1, the most up to n = 256: 2^(2/3)", $"{Math.Pow(2, 2.0 / 3):F4}", "");
            Console.WriteLine($"{medians}\n{bases}");

            void Fit(string search, SolveOptions options, int[] sizes)
            {
                var setup = new SearchSetup { Threads = Environment.ProcessorCount };
                var runs =
                    from size in sizes
                    from made in Cases.Generated(
                        size,
                        width: 3,
                        ratio: null,
                        parsed.GetValue(count),
                        parsed.GetValue(seed),
                        onlyUnsatisfiable: false)
                    let result = Solver.Solve(made.Formula, options, setup)
                    group (Size: size, result.Ticks) by $"{result.Verdict}".ToLowerInvariant();
                foreach (var kind in runs.OrderBy(kind => kind.Key, StringComparer.Ordinal))
                {
                    foreach (var ofSize in kind.GroupBy(run => run.Size, run => run.Ticks))
                    {
                        medians.Add(
                            search,
                            kind.Key,
                            $"{ofSize.Key}",
                            $"{ofSize.Count()}",
                            $"{ofSize.Order().ElementAt(ofSize.Count() / 2)}");
                    }

                    var (slope, error) = Slope(
                        [.. kind.Select(run => ((double)run.Size, Math.Log(Math.Max(1, run.Ticks))))]);
                    bases.Add($"{search}, {kind.Key}", $"{Math.Exp(slope):F4}", $"{Math.Exp(slope) * error:F4}");
                }
            }
        });
        return command;
    }

    /// <summary>The least-squares slope and its standard error.</summary>
    private static (double Slope, double Error) Slope(List<(double X, double Y)> points)
    {
        var (meanX, meanY) = (points.Average(point => point.X), points.Average(point => point.Y));
        var spread = points.Sum(point => Math.Pow(point.X - meanX, 2));
        var slope = points.Sum(point => (point.X - meanX) * (point.Y - meanY)) / spread;
        var residue = points.Sum(point => Math.Pow(point.Y - meanY - (slope * (point.X - meanX)), 2));
        return (slope, Math.Sqrt(residue / (points.Count - 2) / spread));
    }
}
