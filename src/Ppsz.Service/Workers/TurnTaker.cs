using System.Diagnostics;
using Ppsz.Core.Search;
using Ppsz.Service.Memory;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// Runs a ticket, which is the Hangfire job that tells a worker to give the waiting shards their turns. A failure is
/// recorded in the job's row, so the Hangfire job itself always succeeds and is never retried.
/// </summary>
internal sealed partial class TurnTaker(
    Scheduler scheduler,
    WorkNotifications notifications,
    Database database,
    JobStore jobs,
    BlobStore blobs,
    JobMetrics metrics,
    MemoryRoom room,
    PpszSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<TurnTaker> logger) : ITurnTaker
{
    private static readonly TimeSpan GuestPoll = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a worker keeps its ticket after the last turn, in case more jobs come.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(500);

    /// <summary>How often it looks meanwhile for jobs from other processes, which cannot notify it.</summary>
    private static readonly TimeSpan LingerPoll = TimeSpan.FromMilliseconds(20);

    /// <param name="cancellation">
    /// Fires on shutdown, and when the ticket is deleted in the dashboard. Both hand the shard over.
    /// </param>
    public void TakeTurn(CancellationToken cancellation)
    {
        var idle = Stopwatch.StartNew();
        while (true)
        {
            // Throwing for Hangfire's own token is what puts the ticket back for another process.
            cancellation.ThrowIfCancellationRequested();
            var heard = notifications.Sent;
            var claim = new RetryPolicy(lifetime.ApplicationStopping).Call(scheduler.ClaimAsync);
            if (claim is not null)
            {
                Action<Claim, CancellationToken> take = claim.Job.IsLarge || IsLongConversion(claim) ? TakeLarge : Take;
                take(claim, cancellation);
                idle.Restart();
            }

            if (claim is null or { WasLast: true } && !notifications.Wait(heard, LingerPoll) && idle.Elapsed > Linger)
            {
                return;
            }
        }
    }

    private static bool IsLongConversion(Claim claim) =>
        !claim.Shard.Young && claim.Job.DratToConvert(claim.Shard) is not null;

    /// <summary>
    /// Making way for a small job would cost seconds of saving and loading, or all the work of a conversion to LRAT, so
    /// those run on a second thread meanwhile.
    /// </summary>
    private void TakeLarge(Claim claim, CancellationToken cancellation)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var guests = Task.Factory.StartNew(
            () => TakeGuests(over.Token), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            Take(claim, cancellation);
        }
        finally
        {
            over.Cancel();
            guests.Wait(CancellationToken.None);

            // Otherwise the next large search is built before this one is collected, which doubles the memory.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private void TakeGuests(CancellationToken over)
    {
        while (!over.WaitHandle.WaitOne(GuestPoll))
        {
            while (!over.IsCancellationRequested
                && new RetryPolicy(over).Insist(scheduler.ClaimGuestAsync) is { } guest)
            {
                Take(guest, over);
            }
        }
    }

    private void Take(Claim claim, CancellationToken cancellation)
    {
        var (job, shard, _) = claim;
        var retries = new RetryPolicy(lifetime.ApplicationStopping);
        var lease = new Lease(database, jobs, claim, TimeSpan.FromSeconds(settings.Workers.LeaseSeconds));
        var handBack = new HandBack(lease, retries, settings.Workers);
        try
        {
            var need = Math.Max(MemoryEstimate.For(job.Formula, job.Options), shard.Saved.MemoryBytes ?? 0);
            using var place = room.TryTake(need);
            var after = place is null ? handBack.ForMemory(need) : Run(lease, retries, place, handBack, cancellation);
            if (after.IsFinished)
            {
                LogFinished(job.Id, after.State, after.Result?.Verdict, after.WorkedSeconds);
            }
        }
        catch (LeaseLostException)
        {
            LogLeaseLost(job.Id, shard.Index, shard.Attempt);
        }
        finally
        {
            scheduler.Account(claim, retries.Worked);
        }
    }

    /// <summary>Fails the job only for an error that can be nobody else's.</summary>
    private JobRow Run(
        Lease lease, RetryPolicy retries, MemoryRoom.Place place, HandBack handBack, CancellationToken cancellation)
    {
        using var heartbeat = new Heartbeat(lease, scheduler, retries, cancellation);
        try
        {
            using var stored = new StoredSearch(lease, blobs, retries, settings, room, logger);
            return lease.Job.DratToConvert(lease.Shard) is { } drat
                ? new LratTurn(lease, stored, heartbeat, retries, place, settings.Limits).Run(drat)
                : new Turn(lease, stored, heartbeat, retries, place, metrics, settings.Workers).Run();
        }
        catch (Exception error) when (Database.IsSourceOf(error) && !IsOutOfMemory(error))
        {
            LogHandedBack(lease.Job.Id, lease.Shard.Index, error.GetBaseException().Message);
            return handBack.AfterRefusal(error);
        }
        catch (Exception error) when (IsOutOfMemory(error) && !place.IsWholeRoom)
        {
            // The error strikes whoever allocates next. Running alone shows whether this search was the cause.
            LogHandedBack(lease.Job.Id, lease.Shard.Index, "The process ran out of memory.");
            room.ShelterFromUploads();
            return handBack.ForMemory(room.Bytes);
        }
        catch (Exception error) when (error is not LeaseLostException)
        {
            var cause = IsOutOfMemory(error) ? "The job needs more memory than it may have." : error.Message;
            var failed = retries.Insist(() => lease.EndAsync((job, _) => job.Fail(cause.Replace('\0', ' '))));
            LogFailed(error, failed.Id);
            return failed;
        }
    }

    private static bool IsOutOfMemory(Exception error) => error.GetBaseException() is OutOfMemoryException;

    [LoggerMessage(LogLevel.Warning, "Job {JobId} shard {Shard} goes back to the queue: {Cause}")]
    private partial void LogHandedBack(Guid jobId, int shard, string cause);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is {State}, verdict {Verdict}, after {Seconds:0.000} s of work")]
    private partial void LogFinished(Guid jobId, JobState state, Verdict? verdict, double seconds);

    [LoggerMessage(
        LogLevel.Information,
        "Job {JobId} shard {Shard} has ended or moved on; attempt {Attempt} stops without writing")]
    private partial void LogLeaseLost(Guid jobId, int shard, int attempt);

    [LoggerMessage(LogLevel.Error, "Job {JobId} failed")]
    private partial void LogFailed(Exception error, Guid jobId);
}
