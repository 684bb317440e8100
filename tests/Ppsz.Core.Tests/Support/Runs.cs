using System.Text;
using System.Text.Json;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

/// <summary>A finished run. Two are equal when their results and their proofs are.</summary>
internal sealed record Run(string Json, string Proof)
{
    public SolveResult Result => JsonSerializer.Deserialize(Json, PpszJson.Default.SolveResult)!;
}

/// <summary>The ways to run a search that must all come to the same end.</summary>
internal static class Runs
{
    public static Run Straight(Formula formula, SolveOptions options, int threads = 1, int intervalDivisor = 1)
    {
        using var proof = new MemoryStream();
        var setup = new SearchSetup { Threads = threads, Proof = proof, IntervalDivisor = intervalDivisor };
        return Finished(Solver.Solve(formula, options, setup), proof);
    }

    /// <summary>Saves the search after every <paramref name="ticks"/> and goes on from the checkpoint alone.</summary>
    public static Run Restored(Formula formula, SolveOptions options, long ticks, int intervalDivisor = 1)
    {
        using var proof = new MemoryStream();
        var setup = new SearchSetup { Proof = proof, IntervalDivisor = intervalDivisor };
        for (byte[]? checkpoint = null; ;)
        {
            using var search = checkpoint is null
                ? Solver.Start(formula, options, setup)
                : Solver.Restore(formula, options, checkpoint, setup);
            search.Advance(ticks);
            if (search.Result is { } result)
            {
                return Finished(result, proof);
            }

            checkpoint = search.Save();
        }
    }

    /// <summary>
    /// Runs the shards in turns of <paramref name="ticks"/> and joins their proofs as a service does.
    /// </summary>
    public static Run Sharded(Formula formula, SolveOptions options, long ticks, int intervalDivisor = 1)
    {
        var proofs = Enumerable.Range(0, options.Shards ?? 1).Select(_ => new MemoryStream()).ToList();
        var shards = proofs
            .Select((proof, shard) => new SearchSetup { Shard = shard, Proof = proof })
            .Select(setup => Solver.Start(formula, options, setup with { IntervalDivisor = intervalDivisor }))
            .ToList();
        SolveResult? result;
        for (var turn = 0; (result = ShardMerge.Merge(shards.ConvertAll(shard => shard.ShardReport))) is null; turn++)
        {
            shards[turn % shards.Count].Advance(ticks);
        }

        shards.ForEach(shard => shard.Dispose());
        var run = Finished(result, result.FoundBy?.Shard is { } alone ? [proofs[alone]] : [.. proofs]);
        return result is { Verdict: Verdict.Unsatisfiable, FoundBy.Shard: null }
            ? run with { Proof = run.Proof + shards[0].ShardReport.ClosingProof }
            : run;
    }

    private static Run Finished(SolveResult result, params MemoryStream[] proofs) => new(
        JsonSerializer.Serialize(result, PpszJson.Default.SolveResult),
        string.Concat(proofs.Select(proof => Encoding.ASCII.GetString(proof.ToArray()))));
}
