using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// The last turn of a job that wants LRAT, which makes it from the stored DRAT. This work has no checkpoint, so it does
/// not make way for other jobs, and after a pause or the loss of its worker it starts again.
/// </summary>
internal sealed class LratTurn(
    Lease lease, StoredSearch stored, Heartbeat heartbeat, RetryPolicy retries, MemoryRoom.Place place,
    LimitSettings limits)
{
    /// <summary>Returns the job as the turn left it.</summary>
    public JobRow Run(IReadOnlyList<Blob> drat)
    {
        var (lrat, obstacle) = Convert(drat);
        var worked = heartbeat.WorkedSeconds;
        return retries.Call(() => lease.EndAsync((job, shard) =>
        {
            shard.WorkedSeconds = worked;
            job.EndConversion(shard, lrat, obstacle);
        }));
    }

    private (Blob? Lrat, string? Obstacle) Convert(IReadOnlyList<Blob> drat)
    {
        try
        {
            using var input = stored.Open(drat);
            using var output = new StoredProof(new SavedWork(), limits.MaxProofBytes, stored.Append);
            var formula = stored.ReadFormula(heartbeat.Abort);
            ProofConverter.WriteLrat(
                formula, lease.Job.Options, input, output, limits.MaxJobMemoryBytes, heartbeat.Abort);
            output.Flush();
            return output.Kept is { } lrat
                ? (lrat, null)
                : (null, "The LRAT proof grew past the size limit (Ppsz__Limits__MaxProofBytes) and was dropped.");
        }
        catch (OutOfMemoryException error) when (error is InsufficientMemoryException || place.IsWholeRoom)
        {
            return (null, "Making LRAT needs more memory than a job may have (Ppsz__Limits__MaxJobMemoryBytes).");
        }
        catch (OperationCanceledException) when (heartbeat.Abort.IsCancellationRequested)
        {
            return (null, null);
        }
    }
}
