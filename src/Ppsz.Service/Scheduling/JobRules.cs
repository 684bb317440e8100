using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>
/// Every way in which a job changes state. The rules only edit rows; <see cref="JobStore.ChangeAsync"/> runs them under
/// the job's lock and does what follows from the edit.
/// </summary>
internal static partial class JobRules
{
    // A shard that has worked this long since it last lost a worker is not what kills them.
    private const double InnocentSeconds = 60;

    public static void Open(this JobRow job)
    {
        for (var index = 0; index < (job.Options.Shards ?? 1); index++)
        {
            job.Shards.Add(new ShardRow { JobId = job.Id, Index = index });
        }

        job.Shards.ForEach(job.Release);
    }

    public static void Start(this JobRow job, DateTime now)
    {
        if (job.State == JobState.Queued)
        {
            (job.State, job.StartedAt) = (JobState.Running, job.StartedAt ?? now);
        }
    }

    /// <summary>The verdict is unknown, unless an analysis has found a solution.</summary>
    public static void Cancel(this JobRow job) => job.Finish(
        JobState.Cancelled,
        job.Shards is [{ Report.Interim: { Verdict: Verdict.Satisfiable } found, Saved.Model: not null }]
            ? found.StoppedBy(StopReason.Cancelled, job.Progress, job.Options)
            : SolveResult.Unknown(StopReason.Cancelled, job.Progress, job.Options));

    public static void CancelAsUnwatched(this JobRow job)
    {
        job.Cancel();
        var time = job.CancelUnwatched == 1 ? "1 second" : $"{job.CancelUnwatched} seconds";
        var why = $"Nobody watched the job for {time}, so it was cancelled (cancelUnwatched).";
        job.Result = job.Result! with { Advice = $"{why} {job.Result.Advice}" };
    }

    public static void Fail(this JobRow job, string cause)
    {
        job.Error = cause;
        job.Finish(JobState.Failed, null);
    }

    /// <summary>Running shards stay with their workers, who save them and then end their turns.</summary>
    public static void Pause(this JobRow job)
    {
        job.State = JobState.Paused;
        job.ShardsIn(ShardState.Waiting).ForEach(job.Release);
    }

    public static void Resume(this JobRow job, SolveOptions options)
    {
        (job.Options, job.Result, job.Evidence, job.FinishedAt, job.WatchedAt) = (options, null, new(), null, null);
        job.State = job.RunningShards > 0 ? JobState.Running : JobState.Queued;
        var stopped = job.ShardsIn(ShardState.Stopped);
        foreach (var shard in stopped)
        {
            shard.Report = shard.Report switch
            {
                { Result.Reason: StopReason.TickLimit } => shard.Report with { Result = null },

                // It has closed its share, and was still shrinking the failed assumptions.
                { Reason: not null } => shard.Report with { Closed = false, Reason = null },
                var report => report,
            };
        }

        job.Horizon = ShardMerge.Horizon(job.Shards.ConvertAll(shard => shard.Report));
        stopped.ForEach(job.Release);
        job.Settle();
    }

    /// <summary>Takes the shard from its worker, whose report is in the row, and completes the job if it can.</summary>
    public static void EndTurn(this JobRow job, ShardRow shard)
    {
        // Another engine version may divide the search differently, so its shares and ours need not cover all of it.
        shard.EngineVersion = SolveResult.CurrentEngineVersion;
        foreach (var other in job.Shards.Where(other => (other.EngineVersion ?? shard.EngineVersion) != shard.EngineVersion))
        {
            (other.Report, other.Saved, other.Progress, other.EngineVersion) = (new(0), new(), new(), null);
            job.Horizon = null;
            job.Release(other);
        }

        job.Horizon = ShardMerge.Horizon(job.Shards.ConvertAll(each => each.Report));
        job.Release(shard);
        job.Settle();
    }

    /// <summary>Takes the shard from a worker that has fallen silent.</summary>
    public static void LoseWorker(this JobRow job, ShardRow shard, int maxCrashes)
    {
        shard.Crashes = shard.WorkedSeconds - shard.WorkedAtLastCrash > InnocentSeconds ? 1 : shard.Crashes + 1;
        shard.WorkedAtLastCrash = shard.WorkedSeconds;
        if (shard.Crashes >= maxCrashes && job.DratToConvert(shard) is not null)
        {
            job.EndConversion(shard, lrat: null, $"Making LRAT lost its worker {shard.Crashes} times in a row.");
            return;
        }

        if (shard.Crashes >= maxCrashes)
        {
            job.Fail(
                $"The job lost its worker {shard.Crashes} times in a row, last {shard.Worker}. "
                + "The process died or stalled each time; too little memory is the usual cause.");
            return;
        }

        job.Release(shard);
        job.Settle();
    }

    private static bool IsOutOfTime(this JobRow job) => job.WorkedSeconds >= job.Options.TimeLimit;

    private static SolveResult TimedOut(this JobRow job, ShardReport report) => report.Interim is { } interim
        ? interim.StoppedBy(StopReason.TimeLimit, job.Progress, job.Options)
        : SolveResult.Unknown(StopReason.TimeLimit, job.Progress, job.Options) with { Ticks = report.Ticks };

    private static bool IsOpen(ShardReport report) => report is { Result: null, Closed: false };

    private static List<ShardRow> ShardsIn(this JobRow job, ShardState state) =>
        job.Shards.FindAll(shard => shard.State == state);

    /// <summary>Puts the shard in the queue if it should go on, and stops it otherwise.</summary>
    private static void Release(this JobRow job, ShardRow shard)
    {
        var goesOn = job.State != JobState.Paused
            && !job.IsOutOfTime()
            && IsOpen(shard.Report)
            && shard.Report.Ticks < (job.Horizon ?? long.MaxValue);
        shard.State = goesOn ? ShardState.Waiting : ShardState.Stopped;
        shard.Young = TurnOrder.IsYoung(job, shard.WorkedSeconds);
        (shard.QueuedAt, shard.DueAt, shard.CalledAt) = (Clock.Now, TurnOrder.Due(job), null);
    }

    private static void Settle(this JobRow job)
    {
        var stopped = job.IsOutOfTime() && job.RunningShards == 0;
        var reports = job.Shards.ConvertAll(shard => stopped && IsOpen(shard.Report)
            ? shard.Report with { Result = job.TimedOut(shard.Report) }
            : shard.Report);
        if (ShardMerge.Merge(reports) is { } result)
        {
            job.Conclude(result);
        }
    }

    private static List<Blob>? ProofOf(this JobRow job, SolveResult result)
    {
        List<ShardRow> provers = result.FoundBy?.Shard is { } alone ? [job.Shards[alone]] : job.Shards;
        var isWanted = result.Verdict == Verdict.Unsatisfiable && job.Options.Proof is true;
        if (!isWanted || provers.Exists(shard => shard.Saved.ProofDropped))
        {
            return null;
        }

        return [.. provers.Select(shard => shard.Saved.Proof).Append(provers[0].Saved.ClosingProof).OfType<Blob>()];
    }

    private static void Finish(this JobRow job, JobState state, SolveResult? result)
    {
        (job.State, job.Result, job.FinishedAt) = (state, result, Clock.Now);
        var answer = job.Shards[result?.FoundBy?.Shard ?? 0].Saved;
        job.Evidence = result is null
            ? new()
            : new(result.Verdict == Verdict.Satisfiable ? answer.Model : null, job.ProofOf(result), answer.Analysis)
            {
                Queries = answer.Queries,
                Listing = answer.Listing,
            };
        foreach (var shard in job.Shards)
        {
            shard.State = ShardState.Stopped;
            shard.Saved = job.StoppedAtLimit ? shard.Saved : new();
        }
    }
}
