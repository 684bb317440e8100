using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>Decides whose turn is next and when a turn is over, by <see cref="TurnOrder"/>.</summary>
internal sealed class Scheduler(Database database, JobStore jobs, JobMetrics metrics, WorkerSettings settings)
{
    private static readonly string WorkerName = $"{Environment.MachineName}:{Environment.ProcessId}";

    /// <summary>How long a turn lasts while a young shard waits.</summary>
    private static readonly TimeSpan ShortTurn = TimeSpan.FromMilliseconds(200);

    /// <summary>A shard that has waited less than this is probably about to be claimed by an idle worker.</summary>
    private static readonly TimeSpan Pickup = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a worker's promise to make room keeps the others from doing the same.</summary>
    private static readonly TimeSpan Promise = TimeSpan.FromSeconds(1.5);

    /// <summary>After this much time on young shards an old one gets a turn, so that a flood of jobs starves nobody.</summary>
    private static readonly TimeSpan YoungShare = TimeSpan.FromSeconds(2);

    private long spentOnYoung;

    /// <summary>Takes the first waiting shard under a new attempt, or returns null if none waits.</summary>
    public async Task<(JobRow Job, ShardRow Shard)?> ClaimAsync()
    {
        await using var db = database.Open();
        for (var round = 0; round < 10; round++)
        {
            var youngFirst = Interlocked.Read(ref spentOnYoung) < YoungShare.Ticks;
            if (!youngFirst)
            {
                Interlocked.Exchange(ref spentOnYoung, 0);
            }

            if ((await TryClaimAsync(db, youngFirst) ?? await TryClaimAsync(db, !youngFirst)) is { } shard)
            {
                metrics.Waited(Clock.Now - shard.QueuedAt);
                var now = Clock.Now;
                await db.Jobs.Where(job => job.Id == shard.JobId && job.State == JobState.Queued).ExecuteUpdateAsync(set => set
                    .SetProperty(job => job.State, JobState.Running)
                    .SetProperty(job => job.StartedAt, job => job.StartedAt ?? now));
                return await jobs.FindAsync(shard.JobId) is { } claimed ? (claimed, shard) : null;
            }

            // A shard that was skipped because its job was being changed is still owed this ticket.
            if (!await db.Shards.AnyAsync(waiter => waiter.State == ShardState.Waiting))
            {
                break;
            }

            await Task.Delay(20);
        }

        return null;
    }

    /// <summary>Counts a turn that has ended towards the young shards' share.</summary>
    public void Account(ShardRow claimed, TimeSpan length)
    {
        if (claimed.Young)
        {
            Interlocked.Add(ref spentOnYoung, Math.Min(length.Ticks, ShortTurn.Ticks));
        }
    }

    /// <summary>
    /// Whether to end a turn for a shard that is ahead of this one. With nobody waiting a turn never ends. It always
    /// lasts long enough to pay for its loading, so that a huge formula gets on however many jobs arrive.
    /// </summary>
    public async Task<bool> ShouldYieldAsync(JobRow job, double workedSeconds, TimeSpan loading, TimeSpan searching)
    {
        if (searching < ShortTurn || searching < loading)
        {
            return false;
        }

        var due = TurnOrder.Due(job);
        if (TurnOrder.IsYoung(job, workedSeconds))
        {
            return await TryCallAsync(young: true, due);
        }

        return await TryCallAsync(young: true, DateTime.MaxValue)
            || (searching.TotalSeconds >= settings.TurnSeconds && searching >= 10 * loading && await TryCallAsync(young: false, due));
    }

    private async Task<ShardRow?> TryClaimAsync(PpszDb db, bool young) =>
        (await db.Shards.FromSql($"""
            UPDATE ppsz.shards
            SET state = 'Running', attempt = attempt + 1, worker = {WorkerName},
                lease_until = now() + {TimeSpan.FromSeconds(settings.LeaseSeconds)}
            WHERE (job_id, index) = (
                SELECT job_id, index FROM ppsz.shards WHERE state = 'Waiting' AND young = {young}
                ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
            RETURNING *
            """).ToListAsync()).SingleOrDefault();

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
}
