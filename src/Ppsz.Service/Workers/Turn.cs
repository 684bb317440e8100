using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// One stretch of work on a shard. It loads the search, advances it with a checkpoint now and then until
/// <see cref="Heartbeat"/> says to stop, saves it, and returns the shard to the queue.
/// </summary>
internal sealed class Turn(
    Lease lease, StoredSearch stored, Heartbeat heartbeat, RetryPolicy retries, MemoryRoom.Place place,
    JobMetrics metrics, WorkerSettings settings)
{
    /// <summary>The most of a run that checkpoints may cost.</summary>
    private const double CheckpointShare = 0.02;

    private ShardReport? report;
    private SavedWork? saved;

    /// <summary>Returns the job as the turn left it.</summary>
    public JobRow Run()
    {
        try
        {
            if (!heartbeat.ShouldEnd(lease.Shard.Report.Ticks))
            {
                Search();
            }
        }
        catch (OperationCanceledException) when (heartbeat.Abort.IsCancellationRequested)
        {
            // Stopped while loading, so the shard stays as it was.
        }

        var (worked, progress) = (heartbeat.WorkedSeconds, heartbeat.Progress);
        return retries.Call(() => lease.EndAsync((job, shard) =>
        {
            (shard.WorkedSeconds, shard.Progress) = (worked, progress);
            (shard.Report, shard.Saved) = (report ?? shard.Report, saved ?? shard.Saved);
            job.EndTurn(shard);
        }));
    }

    private void Search()
    {
        using var search = stored.Load(heartbeat.Abort);
        heartbeat.Loaded();
        var checkpointDue = retries.Worked.TotalSeconds + settings.CheckpointSeconds;
        var isProofBehind = lease.Job.Options.Proof is true && search.ShardReport.Interim is null;
        while (!search.IsFinished && !stored.IsOutOfRoom && !heartbeat.ShouldEnd(search.Ticks)
            && place.TryGrowTo(search.MemoryBytes))
        {
            // Only a large formula has steps so long that one may be cut short, which leaves the last checkpoint.
            var hasNewVerdict = isProofBehind && lease.Job.IsLarge && search.ShardReport.Interim is not null;
            if (hasNewVerdict || retries.Worked.TotalSeconds >= checkpointDue)
            {
                checkpointDue = Checkpoint(search);
                isProofBehind = isProofBehind && search.ShardReport.Interim is null;

                // A large one takes long. If the turn should end by now, this checkpoint serves as its last.
                if (heartbeat.ShouldEnd(search.Ticks))
                {
                    break;
                }
            }

            stored.TrimHeap();
            var before = search.Ticks;
            search.Advance(1, heartbeat.Abort);
            metrics.Worked(search.Ticks - before);
            if (!search.IsMidStep)
            {
                heartbeat.Progress = search.Progress;
            }
        }

        if (heartbeat.IsOutOfTime)
        {
            search.FinishIfClosed();
        }

        saved = stored.Write(search);
        var whole = search.ShardReport;
        var isFull = stored.IsOutOfRoom && !search.IsMidStep;
        report = whole with
        {
            Result = Brief(whole.Result ?? (isFull ? search.Stopped(StopReason.SizeLimit) : null)),

            Interim = search.IsMidStep && isProofBehind ? null : Brief(whole.Interim),
            ClosingProof = null,
        };

        static SolveResult? Brief(SolveResult? result) =>
            result is null ? null : result with { Model = null, Analysis = null, Queries = null };
    }

    /// <summary>Returns when the next one is due.</summary>
    private double Checkpoint(ResumableSearch search)
    {
        var start = retries.Worked.TotalSeconds;
        var work = stored.Write(search);
        retries.Call(() => lease.SaveAsync(work, heartbeat.WorkedSeconds));
        var cost = retries.Worked.TotalSeconds - start;
        return start + Math.Max(settings.CheckpointSeconds, cost / CheckpointShare);
    }
}
