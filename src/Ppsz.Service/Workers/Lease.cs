using Microsoft.EntityFrameworkCore;
using Ppsz.Core.Search;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>The shard is no longer this worker's: its job has ended or gone, or another worker has it.</summary>
internal sealed class LeaseLostException() : Exception("The shard is no longer this worker's.");

/// <summary>What a worker learns about its job with each heartbeat.</summary>
internal sealed record JobNews(bool Paused, long? Horizon, double OtherShardsSeconds);

/// <summary>
/// A worker's hold on a shard, and its only way to write. A write takes effect only while the shard is running
/// under the attempt number that this worker claimed, and throws <see cref="LeaseLostException"/> otherwise. So a
/// worker that stalled and was replaced can change nothing. Every write may be repeated after an outage.
/// </summary>
internal sealed class Lease(Database database, JobStore jobs, Claim claim, TimeSpan length)
{
    public Claim Claim => claim;

    public JobRow Job => claim.Job;

    public ShardRow Shard => claim.Shard;

    /// <summary>The shard's work up to its last checkpoint.</summary>
    public double SavedSeconds { get; private set; } = claim.Shard.WorkedSeconds;

    /// <summary>Renews the lease and publishes the progress.</summary>
    public async Task<JobNews> BeatAsync(double workedSeconds, SearchProgress progress)
    {
        await using var db = database.Open();
        var news = await db.Database.SqlQuery<JobNews>($"""
            WITH beat AS (
                UPDATE ppsz.shards
                SET lease_until = now() + {length}, worked_seconds = {workedSeconds},
                    progress = {PpszDb.ToJson(progress)}::json
                WHERE job_id = {Job.Id} AND index = {Shard.Index} AND attempt = {Shard.Attempt} AND state = 'Running'
                RETURNING job_id, index)
            SELECT jobs.state = 'Paused' AS "Paused", jobs.horizon AS "Horizon",
                (SELECT coalesce(sum(worked_seconds), 0) FROM ppsz.shards
                 WHERE job_id = beat.job_id AND index <> beat.index) AS "OtherShardsSeconds",
                pg_notify({JobStore.Channel}, jobs.id::text)
            FROM beat JOIN ppsz.jobs ON jobs.id = beat.job_id
            """).ToListAsync();
        return news.SingleOrDefault() ?? throw new LeaseLostException();
    }

    /// <summary>
    /// Writes a chunk, over any that a crashed worker left in its place. It is one statement outside any transaction,
    /// so a worker that stalls while sending megabytes holds no lock.
    /// </summary>
    public async Task WriteAsync(ChunkRow chunk)
    {
        await using var db = database.Open();
        var written = await db.Database.ExecuteSqlAsync($"""
            INSERT INTO ppsz.chunks (job_id, blob_id, position, shard, length, brotli)
            SELECT job_id, {chunk.BlobId}, {chunk.Position}, index, {chunk.Length}, {chunk.Brotli} FROM ppsz.shards
            WHERE job_id = {Job.Id} AND index = {Shard.Index} AND attempt = {Shard.Attempt} AND state = 'Running'
            FOR SHARE
            ON CONFLICT (job_id, blob_id, position) DO UPDATE SET length = excluded.length, brotli = excluded.brotli
            """);
        if (written == 0)
        {
            throw new LeaseLostException();
        }
    }

    /// <summary>Makes blobs that have been written the ones to go on from, and drops the shard's others.</summary>
    public async Task SaveAsync(SavedWork saved, double workedSeconds)
    {
        await using var db = database.Open();
        var needed = saved.Blobs().Select(blob => blob.Id).ToArray();
        var updated = await db.Database.SqlQuery<int>($"""
            WITH saved AS (
                UPDATE ppsz.shards SET saved = {PpszDb.ToJson(saved)}::json
                WHERE job_id = {Job.Id} AND index = {Shard.Index} AND attempt = {Shard.Attempt} AND state = 'Running'
                RETURNING job_id, index),
            dropped AS (
                DELETE FROM ppsz.chunks USING saved
                WHERE chunks.job_id = saved.job_id AND chunks.shard = saved.index AND blob_id <> ALL({needed}))
            SELECT index FROM saved
            """).ToListAsync();
        SavedSeconds = updated.Count > 0 ? workedSeconds : throw new LeaseLostException();
    }

    /// <summary>Applies a rule that ends the lease, under the job's lock.</summary>
    public async Task<JobRow> EndAsync(Action<JobRow, ShardRow> rule, bool keepsChunks = false) =>
        await jobs.ChangeAsync(Job.Id, locked =>
        {
            var shard = locked.Shards[Shard.Index];
            if (shard.State != ShardState.Running || shard.Attempt != Shard.Attempt)
            {
                throw new LeaseLostException();
            }

            rule(locked, shard);
        }, keepsChunks)
        ?? throw new LeaseLostException();
}
