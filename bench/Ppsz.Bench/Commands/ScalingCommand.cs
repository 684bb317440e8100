using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Ppsz.Bench.Comparing;
using Ppsz.Core;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Commands;

/// <summary>
/// What more threads and more shards would gain, measured on one core. A search takes the same course on any number of
/// threads, so its epochs can be run one slice at a time and then laid out on as many threads as one likes.
/// </summary>
internal static class ScalingCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("MANIFEST") { Description = "A manifest with the columns path and status." };
        var command = new Command("scaling", "Simulate the speed-up from more threads and more shards.") { source };
        var only = command.AddFlag("--only", "", "A regular expression that the files' relative paths must match.");
        var threads = command.AddFlag<int[]>("--threads", [2, 4, 16, 64], "Simulate these, with as many learners.");
        var shards = command.AddFlag<int[]>("--shards", [2], "Simulate these, each on one thread of its own worker.");
        command.SetAction(parsed =>
        {
            int[] threadCounts = [.. parsed.GetRequiredValue(threads).Where(count => count > 1)];
            int[] shardCounts = [.. parsed.GetRequiredValue(shards).Where(count => count > 1)];
            var table = new Table(
            [
                "File", "One thread (s)",
                .. threadCounts.Contains(2) ? ["2 threads, by the clock"] : Array.Empty<string>(),
                .. threadCounts.Select(count => $"{count} threads"), .. shardCounts.Select(count => $"{count} shards"),
            ]);
            List<double[]> rows = [];
            var filter = new Regex(parsed.GetRequiredValue(only));
            foreach (var each in Cases.InManifest(parsed.GetRequiredValue(source), filter))
            {
                var (alone, onTwo) = Simulate(each.Formula, new SolveOptions(), threads: 2);
                IEnumerable<double> times =
                [
                    .. threadCounts.Contains(2) ? [ByTheClock(each.Formula)] : Array.Empty<double>(),
                    .. threadCounts.Select(count =>
                        count == 2 ? onTwo : Simulate(each.Formula, new() { Learners = count }, count).Parallel),
                    .. shardCounts.Select(count => InShards(each.Formula, count)),
                ];
                rows.Add([.. times.Select(seconds => alone / seconds)]);
                string[] cells = [each.Name, $"{alone:F2}", .. rows[^1].Select(speedUp => $"{speedUp:F2}")];
                table.Add(cells);
                Console.Error.WriteLine(string.Join('\t', cells));
            }

            var means = rows.FirstOrDefault([])
                .Select((_, column) => Math.Exp(rows.Average(row => Math.Log(row[column]))));
            table.Add(["Speed-up, geometric mean", "", .. means.Select(mean => $"{mean:F2}")]);
            Console.WriteLine(table);
        });
        return command;
    }

    /// <summary>
    /// The seconds on one thread, and along the critical path on several: planning and committing are serial, and each
    /// slice goes to the thread that is free first.
    /// </summary>
    private static (double Serial, double Parallel) Simulate(Formula formula, SolveOptions options, int threads)
    {
        var (clock, saved) = (Stopwatch.StartNew(), 0.0);
        options = Solver.Check(options);
        var context = new SearchContext(formula, ClauseSet.From(formula), options, Shard: 0, Proof: null);
        var engine = AlgorithmTable.Find(options.Algorithm).Create(context);
        do
        {
            List<ISlice> epoch = [];
            engine.Plan(epoch, ResumableSearch.StepAfter(engine.Ticks));
            var loads = new double[threads];
            foreach (var slice in epoch)
            {
                var start = clock.Elapsed;
                slice.Run(thread: 0, CancellationToken.None);
                loads[Array.IndexOf(loads, loads.Min())] += (clock.Elapsed - start).TotalSeconds;
            }

            saved += loads.Sum() - loads.Max();
        }
        while (engine.Commit() is null);
        return (clock.Elapsed.TotalSeconds, clock.Elapsed.TotalSeconds - saved);
    }

    private static double ByTheClock(Formula formula)
    {
        var clock = Stopwatch.StartNew();
        Solver.Solve(formula, setup: new SearchSetup { Threads = 2 });
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>The seconds of the slowest shard. The one that is furthest behind always goes on.</summary>
    private static double InShards(Formula formula, int count)
    {
        var options = new SolveOptions { Shards = count };
        var shards = Enumerable.Range(0, count)
            .Select(shard => Solver.Start(formula, options, new SearchSetup { Shard = shard, Threads = 1 }))
            .ToList();
        var seconds = new double[count];
        while (ShardMerge.Merge(shards.ConvertAll(shard => shard.ShardReport)) is null)
        {
            var next = Enumerable.Range(0, count)
                .Where(shard => !shards[shard].IsFinished).MinBy(shard => shards[shard].Ticks);
            var clock = Stopwatch.StartNew();
            shards[next].Advance(1);
            seconds[next] += clock.Elapsed.TotalSeconds;
        }

        shards.ForEach(shard => shard.Dispose());
        return seconds.Max();
    }
}
