using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Storage;
using Ppsz.Shared;

namespace Ppsz.Service.Scheduling;

/// <summary>Jobs that have one upload.</summary>
/// <param name="Jobs">At least one.</param>
/// <param name="Open">Gives the upload's bytes, seekable; null if another job has stored them.</param>
internal sealed record NewJobs(IReadOnlyList<JobRow> Jobs, Func<Stream>? Open);

/// <summary>Reads and writes jobs. Whoever changes one locks its row first and then its shards.</summary>
internal sealed class JobStore(Database database, Tickets tickets, CallbackQueue callbacks, JobMetrics metrics)
{
    /// <summary>The channel on which the id of a changed job is announced.</summary>
    public const string Channel = "ppsz_jobs";

    private const int OwnerLocks = 0x70707370;

    // Every job passes through these queries, so they are compiled once.
    private static readonly Func<PpszDb, Guid, Task<JobRow?>> Find = EF.CompileAsyncQuery((PpszDb db, Guid id) =>
        db.Jobs.Include(job => job.Shards.OrderBy(shard => shard.Index)).SingleOrDefault(job => job.Id == id));

    private static readonly Func<PpszDb, string, Task<int>> CountUnfinished = EF.CompileAsyncQuery(
        (PpszDb db, string owner) => db.Jobs.Count(job => job.Owner == owner
            && (job.State == JobState.Queued || job.State == JobState.Running || job.State == JobState.Paused)));

    // PostgreSQL locks only the rows that pass the outer condition. NO KEY lets a worker's chunk, which holds its
    // shard, pass the foreign key check instead of deadlocking with us. Composing makes EF name the columns, so the
    // prepared statements survive a migration that adds one.
    private static readonly Func<PpszDb, Guid, Task<JobRow?>> LockJob = EF.CompileAsyncQuery((PpszDb db, Guid id) =>
        db.Jobs.FromSqlRaw("SELECT * FROM ppsz.jobs FOR NO KEY UPDATE").AsTracking()
            .SingleOrDefault(job => job.Id == id));

    private static readonly Func<PpszDb, Guid, IAsyncEnumerable<ShardRow>> LockShards = EF.CompileAsyncQuery(
        (PpszDb db, Guid id) => db.Shards.FromSqlRaw("SELECT * FROM ppsz.shards FOR UPDATE").AsTracking()
            .OrderBy(shard => shard.Index).Where(shard => shard.JobId == id));

    /// <summary>
    /// Stores one owner's jobs with their uploads and their set if they have one, and calls a worker. It stores nothing
    /// if the owner has no room for them all, or if the client has left and could not learn of them.
    /// </summary>
    /// <exception cref="BlobGoneException">An upload that was to be shared has gone with its last job.</exception>
    public async Task<bool> AddAsync(
        IReadOnlyList<NewJobs> uploads, int maxUnfinished, SetRow? set, CancellationToken cancellation)
    {
        var owner = uploads[0].Jobs[0].Owner;
        using (var transaction = Database.Transact())
        {
            await using var db = database.Open();
            if (set is not null)
            {
                db.Add(set);
            }

            foreach (var upload in uploads)
            {
                await InsertAsync(db, upload);
                cancellation.ThrowIfCancellationRequested();
            }

            if (await LockAndBoundUnfinishedAsync(owner) > maxUnfinished
                && await CountUnfinished(db, owner) > maxUnfinished)
            {
                return false;
            }

            transaction.Complete();
        }

        tickets.Call();
        return true;
    }

    public async Task<int> CountUnfinishedAsync(string owner)
    {
        await using var db = database.Open();
        return await CountUnfinished(db, owner);
    }

    public async Task<JobRow?> FindAsync(Guid id)
    {
        await using var db = database.Open();
        return await Find(db, id);
    }

    public async Task<JobRow?> FindByKeyAsync(string owner, string idempotencyKey)
    {
        await using var db = database.Open();
        return await db.JobsWithShards.SingleOrDefaultAsync(
            job => job.Owner == owner && job.IdempotencyKey == idempotencyKey);
    }

    /// <summary>
    /// An owner's jobs with a <see cref="JobRow.Number"/> below <paramref name="before"/>, newest first.
    /// </summary>
    public async Task<List<JobRow>> ListAsync(string owner, JobFilter filter, long before, int count)
    {
        await using var db = database.Open();
        return await filter.Select(db).Where(job => job.Owner == owner && job.Number < before)
            .Include(job => job.Shards.OrderBy(shard => shard.Index))
            .OrderByDescending(job => job.Number).Take(count).ToListAsync();
    }

    /// <summary>
    /// Applies <paramref name="change"/> to the locked job. In the same transaction a callback is queued, blobs that
    /// are no longer needed go unless <paramref name="keepsChunks"/>, and watchers are told. Then a worker is called if
    /// shards wait. Returns null if there is no such job.
    /// </summary>
    public async Task<JobRow?> ChangeAsync(Guid id, Action<JobRow> change, bool keepsChunks = false)
    {
        JobRow? job;
        bool justFinished;
        using (var transaction = Database.Transact())
        {
            await using var db = database.Open();
            if ((job = await LockAsync(db, id)) is null)
            {
                return null;
            }

            var (wasFinished, limits) = (job.IsFinished, job.Limits);
            change(job);
            justFinished = job.IsFinished && !wasFinished;
            if (job.Limits != limits || (wasFinished && !job.IsFinished))
            {
                await SetOutcomes.KeepAsync(db, job, SetResult.Resumed);
            }

            await db.SaveChangesAsync();
            if (justFinished && job.Callback is not null)
            {
                callbacks.Add(job);
            }

            // A running shard may have written chunks that its row does not name yet.
            var running = job.Shards.Where(shard => shard.State == ShardState.Running)
                .Select(shard => shard.Index).ToArray();
            var needed = job.Blobs().Select(blob => blob.Id).ToArray();
            await db.Database.ExecuteSqlAsync($"""
                DELETE FROM ppsz.chunks
                WHERE NOT {keepsChunks} AND job_id = {id} AND blob_id <> ALL({needed}) AND shard <> ALL({running});
                SELECT pg_notify({Channel}, {id.ToString()})
                """);
            transaction.Complete();
        }

        if (job.Shards.Exists(shard => shard.State == ShardState.Waiting))
        {
            tickets.Call();
        }

        if (justFinished)
        {
            metrics.Finished(job);
        }

        return job;
    }

    /// <summary>
    /// Deletes a job with all that it has stored, if it meets <paramref name="condition"/> once it is locked. An
    /// upload and a set each go with their last job.
    /// </summary>
    public async Task<bool> DeleteAsync(Guid id, Func<JobRow, bool> condition)
    {
        using var transaction = Database.Transact();
        await using var db = database.Open();
        if (await LockAsync(db, id) is not { } job || !condition(job))
        {
            return false;
        }

        await SharedUploads.LeaveAsync(db, job);
        await SetOutcomes.KeepAsync(db, job, SetResult.Deleted);

        // Without the set's lock, its last two jobs could each leave it to the other.
        await db.Database.ExecuteSqlAsync($"""
            SELECT 1 FROM ppsz.sets WHERE id = {job.SetId} FOR NO KEY UPDATE;
            DELETE FROM ppsz.jobs WHERE id = {id};
            DELETE FROM ppsz.sets WHERE id = {job.SetId} AND NOT EXISTS (SELECT FROM ppsz.jobs WHERE set_id = sets.id);
            SELECT pg_notify({Channel}, {id.ToString()})
            """);
        transaction.Complete();
        return true;
    }

    /// <summary>Row by row, so that the jobs are numbered in order and neither side buffers a whole upload.</summary>
    private static async Task InsertAsync(PpszDb db, NewJobs upload)
    {
        var (jobs, open) = upload;
        if (open is null)
        {
            await SharedUploads.JoinAsync(db, jobs[0]);
        }

        using var chunks = (open is null ? [] : SharedUploads.Chunks(jobs[0], open())).GetEnumerator();
        foreach (var job in jobs)
        {
            job.Open();
            db.Add(job);
            await SaveWithChunkAsync();
        }

        while (await SaveWithChunkAsync())
        {
        }

        async Task<bool> SaveWithChunkAsync()
        {
            if (chunks.MoveNext())
            {
                db.Add(chunks.Current);
            }

            var rows = await db.SaveChangesAsync();
            db.ChangeTracker.Clear();
            return rows > 0;
        }
    }

    /// <summary>
    /// Makes the owner's other submissions wait, and returns at least the number of unfinished jobs. Counting a long
    /// queue for each submission would take quadratic time, so the span of its numbers stands in for its length.
    /// </summary>
    private Task<long> LockAndBoundUnfinishedAsync(string owner) => database.FirstRowAsync(
        row => row.GetInt64(0),
        $"SELECT pg_advisory_xact_lock({OwnerLocks}, hashtext({owner}))",
        $"""
        SELECT coalesce(max(number) - min(number) + 1, 0)
            + (SELECT count(*) FROM ppsz.jobs WHERE owner = {owner} AND state IN ('Running', 'Paused'))
        FROM ppsz.jobs WHERE owner = {owner} AND state = 'Queued'
        """);

    private static async Task<JobRow?> LockAsync(PpszDb db, Guid id)
    {
        // Tracking puts the shards into their job.
        var job = await LockJob(db, id);
        await LockShards(db, id).CountAsync();
        return job;
    }
}
