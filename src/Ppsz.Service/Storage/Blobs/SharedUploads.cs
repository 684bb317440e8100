using Microsoft.EntityFrameworkCore;

namespace Ppsz.Service.Storage;

/// <summary>
/// A rerun, and the jobs of one file in a set, name the same upload. Its chunks are filed under one of those jobs,
/// which hands them to another before it is deleted, so they go with the last. Jobs join and leave under a lock on the
/// upload that lasts until the caller's transaction ends. A set has more uploads than PostgreSQL may have locks, so it
/// leaves under one lock on all uploads of its owner.
/// </summary>
internal static class SharedUploads
{
    private const int UploadLocks = 0x70707375;
    private const int AllUploadsLocks = 0x70707361;

    /// <summary>Cuts a new upload into chunks, filed under <paramref name="job"/>.</summary>
    public static IEnumerable<ChunkRow> Chunks(JobRow job, Stream content)
    {
        content.Position = 0;
        var buffer = new byte[Math.Min(Blob.ChunkSize, job.Upload.Bytes)];
        for (var position = 0; position < job.Upload.Chunks; position++)
        {
            var length = content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            yield return ChunkRow.Pack(job.Id, job.Upload with { Chunks = position }, buffer.AsSpan(0, length));
        }
    }

    /// <summary>Keeps a stored upload in place for a job that is about to be inserted.</summary>
    /// <exception cref="BlobGoneException">It has gone with its last job.</exception>
    public static async Task JoinAsync(PpszDb db, JobRow job)
    {
        await LockAsync(db, job);
        if (!await db.Chunks.AnyAsync(chunk => chunk.BlobId == job.Upload.Id && chunk.Shard == null))
        {
            throw new BlobGoneException();
        }
    }

    /// <summary>
    /// Hands the upload on, if it is filed under a job that is about to be deleted and another needs it.
    /// </summary>
    public static async Task LeaveAsync(PpszDb db, JobRow job)
    {
        await LockAsync(db, job);
        await db.Database.ExecuteSqlAsync($"""
            UPDATE ppsz.chunks SET job_id = heir.id
            FROM (SELECT id FROM ppsz.jobs WHERE upload->>'id' = {job.Upload.Id.ToString()} AND id <> {job.Id} LIMIT 1)
                AS heir
            WHERE job_id = {job.Id} AND blob_id = {job.Upload.Id}
            """);
    }

    /// <summary>The same for all jobs of a set.</summary>
    public static Task LeaveAsync(PpszDb db, SetRow set) => db.Database.ExecuteSqlAsync($"""
        SELECT pg_advisory_xact_lock({AllUploadsLocks}, hashtext({set.Owner}));
        UPDATE ppsz.chunks SET job_id = heir.id
        FROM ppsz.jobs AS member, LATERAL (
            SELECT id FROM ppsz.jobs
            WHERE upload->>'id' = member.upload->>'id' AND set_id IS DISTINCT FROM {set.Id}
            ORDER BY number LIMIT 1) AS heir
        WHERE member.set_id = {set.Id} AND job_id = member.id AND shard IS NULL
        """);

    private static Task<int> LockAsync(PpszDb db, JobRow job) => db.Database.ExecuteSqlAsync($"""
        SELECT pg_advisory_xact_lock_shared({AllUploadsLocks}, hashtext({job.Owner}));
        SELECT pg_advisory_xact_lock({UploadLocks}, hashtext({job.Upload.Id.ToString()}))
        """);
}
