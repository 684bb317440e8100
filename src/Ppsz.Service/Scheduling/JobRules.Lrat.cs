using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>
/// A job that wants LRAT does not end with its search. Its first shard gets one more turn, in which a worker converts
/// the DRAT of all shards. No column records this stage: it follows from the shards' reports, which no longer change.
/// </summary>
internal static partial class JobRules
{
    /// <summary>The parts of the DRAT proof, if this shard's turn is to convert them.</summary>
    public static List<Blob>? DratToConvert(this JobRow job, ShardRow shard) =>
        shard.Index == 0 && job.MergedResult() is { } result ? job.DratOf(result) : null;

    /// <summary>Completes the job with its LRAT proof, or with the reason why there can be none.</summary>
    public static void EndConversion(this JobRow job, ShardRow shard, Blob? lrat, string? obstacle)
    {
        if ((lrat is not null || obstacle is not null) && job.MergedResult() is { } result)
        {
            job.FinishWithLrat(result, lrat, obstacle);
            return;
        }

        // It was interrupted, and starts again if there is time.
        job.Release(shard);
        job.Settle();
    }

    /// <summary>Ends a job whose search is over, unless LRAT remains to be made.</summary>
    private static void Conclude(this JobRow job, SolveResult result)
    {
        var converter = job.Shards[0];
        if (job.DratOf(result) is null)
        {
            job.Finish(JobState.Completed, result);
        }
        else if (job.IsOutOfTime())
        {
            job.FinishWithLrat(result, lrat: null, "The time limit ran out before the LRAT proof was made.");
        }
        else
        {
            job.Shards[1..].ForEach(shard => shard.State = ShardState.Stopped);
            if (converter.State == ShardState.Stopped && job.State != JobState.Paused)
            {
                job.Release(converter);
                converter.State = ShardState.Waiting;
            }
        }
    }

    private static SolveResult? MergedResult(this JobRow job) =>
        ShardMerge.Merge(job.Shards.ConvertAll(shard => shard.Report));

    private static List<Blob>? DratOf(this JobRow job, SolveResult result) =>
        job.Options.ProofFormat == ProofFormats.Lrat ? job.ProofOf(result) : null;

    private static void FinishWithLrat(this JobRow job, SolveResult result, Blob? lrat, string? obstacle)
    {
        job.Finish(JobState.Completed, result);
        job.Evidence = job.Evidence with { Proof = lrat is null ? null : [lrat], ProofObstacle = obstacle };
    }
}
