using System.Data.Common;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Memory;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>A shard and its job as they were when a worker took the shard.</summary>
internal sealed record Claim(JobRow Job, ShardRow Shard, bool IsGuest = false)
{
    /// <summary>Whether it left no other shard waiting.</summary>
    public bool WasLast { get; init; }
}

/// <summary>Decides whose turn is next and when a turn is over, by <see cref="TurnOrder"/>.</summary>
internal sealed class Scheduler(
    Database database, JobStore jobs, Tickets tickets, JobMetrics metrics, MemoryRoom room, WorkerSettings settings)
{
    private static readonly string WorkerName = $"{Environment.MachineName}:{Environment.ProcessId}";

    /// <summary>How long a turn lasts while a young shard waits.</summary>
    private static readonly TimeSpan ShortTurn = TimeSpan.FromMilliseconds(200);

    /// <summary>A shard that has waited less than this is probably about to be claimed by an idle worker.</summary>
    private static readonly TimeSpan Pickup = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a worker's promise to make room keeps the others from doing the same.</summary>
    private static readonly TimeSpan Promise = TimeSpan.FromSeconds(1.5);

    /// <summary>
    /// After this much time on young shards an old one gets a turn, so that a flood of jobs starves nobody.
    /// </summary>
    private static readonly TimeSpan YoungShare = TimeSpan.FromSeconds(2);

    private long spentOnYoung;
    private long lastYoungFirst;

    /// <summary>Takes the first waiting shard under a new attempt, or returns null if none waits or fits.</summary>
    public async Task<Claim?> ClaimAsync()
    {
        var youngFirst = Interlocked.Read(ref spentOnYoung) < YoungShare.Ticks;
        var claim = await TryClaimAsync(youngFirst, youngSecond: !youngFirst);
        if (youngFirst)
        {
            Volatile.Write(ref lastYoungFirst, Stopwatch.GetTimestamp());
        }
        else if (claim is not null
            || Stopwatch.GetElapsedTime(Volatile.Read(ref lastYoungFirst)).TotalSeconds > 2 * settings.TurnSeconds)
        {
            // Young shards are not held up for long to make room, since some turns cannot be ended.
            Interlocked.Exchange(ref spentOnYoung, 0);
        }

        return claim;
    }

    /// <summary>Takes the first young shard, to run beside a large one for as long as it stays young.</summary>
    public async Task<Claim?> ClaimGuestAsync() =>
        await TryClaimAsync(youngFirst: true, youngSecond: true) is { } claim ? claim with { IsGuest = true } : null;

    /// <summary>Counts a turn that has ended towards the young shards' share.</summary>
    public void Account(Claim claim, TimeSpan length)
    {
        if (claim.Shard.Young)
        {
            Interlocked.Add(ref spentOnYoung, Math.Min(length.Ticks, ShortTurn.Ticks));
        }
    }

    /// <summary>
    /// Whether to end a turn because a shard that is ahead of this one in the queue is waiting. A turn always searches
    /// for at least as long as its loading took. A large shard does not yield to young ones, which run beside it.
    /// </summary>
    public async Task<bool> ShouldYieldAsync(Claim claim, double workedSeconds, TimeSpan loading, TimeSpan searching)
    {
        if (searching < ShortTurn || searching < loading)
        {
            return false;
        }

        var due = TurnOrder.Due(claim.Job);
        if (TurnOrder.IsYoung(claim.Job, workedSeconds))
        {
            return await TryCallAsync(young: true, due);
        }

        var hasHadItsTurn = searching.TotalSeconds >= settings.TurnSeconds && searching >= 10 * loading;
        return claim.IsGuest
            || (!claim.Job.IsLarge && await TryCallAsync(young: true, DateTime.MaxValue))
            || (hasHadItsTurn && await TryCallAsync(young: false, due));
    }

    /// <summary>
    /// Takes the head of one group, or of the second if the first is empty. If that is an old shard and does not fit,
    /// no other is taken in its place. The running turns then end one by one, which makes room for it.
    /// </summary>
    private async Task<Claim?> TryClaimAsync(bool youngFirst, bool youngSecond)
    {
        var now = Clock.Now;
        var claimed = await database.FirstRowAsync(ClaimedShard.Read, $"""
            WITH head AS (
                SELECT shard.* FROM unnest(ARRAY[{youngFirst}, {youngSecond}]) AS wanted, LATERAL (
                    SELECT job_id, index, young, saved FROM ppsz.shards WHERE state = 'Waiting' AND young = wanted
                    ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED) AS shard
                LIMIT 1),
            claimed AS (
                UPDATE ppsz.shards
                SET state = 'Running', attempt = attempt + 1, worker = {WorkerName},
                    lease_until = now() + {TimeSpan.FromSeconds(settings.LeaseSeconds)}
                FROM head
                WHERE (shards.job_id, shards.index) = (head.job_id, head.index)
                    AND (head.young OR coalesce((head.saved->>'memoryBytes')::bigint, 0) <= {room.Free})
                RETURNING shards.job_id, shards.index, attempt),
            started AS (
                UPDATE ppsz.jobs SET state = 'Running', started_at = coalesce(started_at, {now})
                WHERE id = (
                    SELECT id FROM ppsz.jobs WHERE id = (SELECT job_id FROM claimed) AND state = 'Queued'
                    FOR NO KEY UPDATE SKIP LOCKED))
            SELECT job_id, index, attempt, EXISTS (SELECT FROM ppsz.shards WHERE state = 'Waiting' OFFSET 1)
            FROM claimed
            """);
        if (claimed is not var (id, index, attempt, othersWait))
        {
            return null;
        }

        if (othersWait)
        {
            tickets.Call();
        }

        try
        {
            // The claim could not wait for the job's lock, since others take that before the shard's.
            var running = await jobs.FindAsync(id);
            if (running is { State: JobState.Queued })
            {
                running = await jobs.ChangeAsync(id, job => job.Start(now));
            }

            if (running is null || running.IsFinished || running.Shards[index].Attempt != attempt)
            {
                return null;
            }

            metrics.Waited(now - running.Shards[index].QueuedAt);
            return new Claim(running, running.Shards[index]) { WasLast = !othersWait };
        }
        catch (Exception error) when (Database.IsSourceOf(error) || error is OutOfMemoryException)
        {
            // Left to its lease, the shard would be charged with the loss of a worker.
            await using var db = database.Open();
            await db.Database.ExecuteSqlAsync($"""
                UPDATE ppsz.shards SET state = 'Waiting'
                WHERE job_id = {id} AND index = {index} AND attempt = {attempt} AND state = 'Running'
                """);
            throw;
        }
    }

    /// <summary>Promises to make room for one waiting shard, if there is one for which nobody else has.</summary>
    private async Task<bool> TryCallAsync(bool young, DateTime dueBefore)
    {
        await using var db = database.Open();
        var now = Clock.Now;
        return 0 < await db.Database.ExecuteSqlAsync($"""
            UPDATE ppsz.shards SET called_at = {now}
            WHERE (job_id, index) = (
                SELECT job_id, index FROM ppsz.shards
                WHERE state = 'Waiting' AND young = {young} AND due_at < {dueBefore} AND queued_at < {now - Pickup}
                    AND (called_at IS NULL OR called_at < {now - Promise})
                ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
            """);
    }

    private sealed record ClaimedShard(Guid JobId, int Index, int Attempt, bool OthersWait)
    {
        public static ClaimedShard Read(DbDataReader row) =>
            new(row.GetGuid(0), row.GetInt32(1), row.GetInt32(2), row.GetBoolean(3));
    }
}
