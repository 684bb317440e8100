using System.CommandLine;
using System.Diagnostics;
using Ppsz.Core;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Commands;

/// <summary>Shows how the time and memory of clause learning grow with a very large formula.</summary>
internal static class CircuitCommand
{
    private const int ClausesPerCell = 20;
    private const int SecondsBetweenSaves = 3;

    public static Command Create()
    {
        var command = new Command("circuit", "Run the default on ever larger multipliers, to a number of conflicts.");
        var clauses = command.AddFlag<int[]>(
            "--clauses", [1_000_000, 10_000_000], "About how many clauses, ascending.");
        var conflicts = command.AddFlag("--conflicts", 20_000L, "Where to stop.");
        command.SetAction(parsed =>
        {
            var table = new Table(
                "Clauses", "Variables", "Left", "Conflicts", "Seconds", "Longest step (s)", "Longest save (s)",
                "Peak memory (MB)");
            foreach (var size in parsed.GetRequiredValue(clauses))
            {
                var formula = Factoring((int)Math.Sqrt(size / ClausesPerCell));
                GC.Collect();
                var (seconds, longestStep, longestSave, savedAt) = (0.0, 0.0, 0.0, 0.0);
                using var search = Solver.Start(formula, new SolveOptions(), new SearchSetup { Threads = 1 });
                while (!search.IsFinished && (search.Progress.Learning?.Conflicts ?? 0) < parsed.GetValue(conflicts))
                {
                    var step = SecondsFor(() => search.Advance(1));
                    (seconds, longestStep) = (seconds + step, Math.Max(longestStep, step));
                    if (seconds > savedAt + SecondsBetweenSaves)
                    {
                        savedAt = seconds;
                        longestSave = Math.Max(longestSave, SecondsFor(() => search.SaveTo(Stream.Null)));
                    }
                }

                using var process = Process.GetCurrentProcess();
                table.Add(
                    $"{formula.ClauseCount}",
                    $"{formula.VariableCount}",
                    $"{search.Progress.Learning?.RemainingVariables}",
                    $"{search.Progress.Learning?.Conflicts}",
                    $"{seconds:F1}",
                    $"{longestStep:F2}",
                    $"{longestSave:F2}",
                    $"{process.PeakWorkingSet64 / 1e6:F0}");
            }

            Console.WriteLine(table);
        });
        return command;
    }

    private static double SecondsFor(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>An array multiplier of AND and XOR gates, whose product must be a random odd number.</summary>
    private static Formula Factoring(int bits)
    {
        List<int> literals = [];
        var (variables, random) = (2 * bits, new SplitMix(1));
        var zero = ++variables;
        Add(-zero);
        var sum = Enumerable.Repeat(zero, 2 * bits).ToArray();
        for (var row = 0; row < bits; row++)
        {
            var carry = zero;
            for (var column = 0; column < bits; column++)
            {
                var (old, term) = (sum[row + column], And(1 + column, 1 + bits + row));
                var half = Xor(old, term);
                (sum[row + column], carry) = (Xor(half, carry), -And(-And(old, term), -And(half, carry)));
            }

            sum[row + bits] = carry;
        }

        foreach (var (place, wire) in sum.Index())
        {
            Add(place == 0 || (place < sum.Length - 1 && random.NextBool()) ? wire : -wire);
        }

        return Formula.FromClauses(Clauses(), variables);

        void Add(params ReadOnlySpan<int> clause) => literals.AddRange([.. clause, 0]);

        int And(int a, int b)
        {
            Add(-++variables, a);
            Add(-variables, b);
            Add(variables, -a, -b);
            return variables;
        }

        int Xor(int a, int b)
        {
            Add(-++variables, a, b);
            Add(-variables, -a, -b);
            Add(variables, -a, b);
            Add(variables, a, -b);
            return variables;
        }

        IEnumerable<List<int>> Clauses()
        {
            for (int start = 0, end; start < literals.Count; start = end + 1)
            {
                end = literals.IndexOf(0, start);
                yield return literals[start..end];
            }
        }
    }
}
