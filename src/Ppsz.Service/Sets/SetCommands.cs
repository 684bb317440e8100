using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Sets;

/// <summary>
/// Does to all jobs of a set what <see cref="JobStore"/> does to one, in one transaction of a few statements. It begins
/// by locking their shards, which workers then pass over, so no further job starts.
/// </summary>
internal sealed class SetCommands(Database database, CallbackQueue callbacks, JobMetrics metrics)
{
    /// <summary>How many jobs are in memory at once.</summary>
    private const int Batch = 1000;

    /// <summary>Returns how many jobs were unfinished.</summary>
    public async Task<int> CancelAsync(Guid id)
    {
        Guid[] unfinished;
        using (var transaction = Database.Transact())
        {
            await using var db = database.Open();
            unfinished = await LockAsync(db, id, onlyUnfinished: true);

            // A job that was resumed after the set had completed does not make it a cancelled one.
            await db.Database.ExecuteSqlAsync($"""
                UPDATE ppsz.sets SET is_cancelled = true
                WHERE id = {id} AND EXISTS (SELECT FROM ppsz.jobs WHERE id = ANY({unfinished}) AND NOT has_outcome)
                """);
            foreach (var ids in unfinished.Chunk(Batch))
            {
                var jobs = await db.JobsWithShards.Where(job => ids.Contains(job.Id)).ToListAsync();
                jobs.ForEach(JobRules.Cancel);
                await SaveCancelledAsync(db, jobs);
                callbacks.AddAll(jobs.Where(job => job.Callback is not null));
            }

            transaction.Complete();
        }

        metrics.Cancelled(unfinished.Length);
        return unfinished.Length;
    }

    public async Task DeleteAsync(SetRow set)
    {
        using var transaction = Database.Transact();
        await using var db = database.Open();
        var ids = await LockAsync(db, set.Id, onlyUnfinished: false);
        await SharedUploads.LeaveAsync(db, set);
        await db.Database.ExecuteSqlAsync($"""
            DELETE FROM ppsz.jobs WHERE set_id = {set.Id};
            DELETE FROM ppsz.sets WHERE id = {set.Id};
            SELECT pg_notify({JobStore.Channel}, id::text) FROM unnest({ids}) AS id
            """);
        transaction.Complete();
    }

    private static async Task<Guid[]> LockAsync(PpszDb db, Guid set, bool onlyUnfinished)
    {
        var ids = await db.Database.SqlQuery<Guid>($"""
            SELECT id FROM ppsz.jobs WHERE set_id = {set} AND (finished_at IS NULL OR NOT {onlyUnfinished})
            ORDER BY number FOR NO KEY UPDATE
            """).ToArrayAsync();
        await db.Database.ExecuteSqlAsync($"SELECT FROM ppsz.shards WHERE job_id = ANY({ids}) FOR UPDATE");
        return ids;
    }

    /// <summary>Writes what <see cref="JobRules.Cancel"/> changes. EF would take two statements for each job.</summary>
    private static Task<int> SaveCancelledAsync(PpszDb db, List<JobRow> jobs)
    {
        var ids = jobs.ConvertAll(job => job.Id);
        var results = jobs.ConvertAll(job => PpszDb.ToJson(job.Result));
        var evidence = jobs.ConvertAll(job => PpszDb.ToJson(job.Evidence));
        var times = jobs.ConvertAll(job => job.FinishedAt);
        var needed = jobs.SelectMany(job => job.Blobs()).Select(blob => blob.Id).ToList();
        return db.Database.ExecuteSqlAsync($"""
            UPDATE ppsz.jobs
            SET state = 'Cancelled', result = ended.result::json, evidence = ended.evidence::json, finished_at = time
            FROM unnest({ids}, {results}, {evidence}, {times}) AS ended (id, result, evidence, time)
            WHERE jobs.id = ended.id;
            UPDATE ppsz.shards SET state = 'Stopped', saved = {PpszDb.ToJson(new SavedWork())}::json
            WHERE job_id = ANY({ids});
            DELETE FROM ppsz.chunks WHERE job_id = ANY({ids}) AND shard IS NOT NULL AND blob_id <> ALL({needed});
            SELECT pg_notify({JobStore.Channel}, id::text) FROM unnest({ids}) AS id
            """);
    }
}
