using Microsoft.EntityFrameworkCore;

namespace Ppsz.Service.Storage;

/// <summary>
/// The rows of the sets' tables. A row is read from its job until it is copied to <c>ppsz.outcomes</c>, where it stays
/// as it is whatever becomes of the job, and is far quicker to sum up. That happens soon after the job has finished,
/// and in any case before it is deleted or given other limits.
/// </summary>
internal static class SetOutcomes
{
    /// <summary>A query for all rows, copied or not.</summary>
    public const string All = $"SELECT * FROM ppsz.outcomes UNION ALL {Uncopied}";

    private const string Uncopied = """
        SELECT id AS job_id, set_id, number, set_file AS file, name, options->>'algorithm' AS algorithm,
            coalesce((options->>'assist')::boolean, false) AS is_assisted,
            state, result->>'verdict' AS verdict, result->>'reason' AS reason,
            (SELECT round(sum(worked_seconds) * 1000) / 1000 FROM ppsz.shards WHERE job_id = id) AS seconds,
            coalesce(
                (result->>'ticks')::bigint,
                (SELECT sum((progress->>'ticks')::bigint)::bigint FROM ppsz.shards WHERE job_id = id)) AS ticks,
            (formula->>'variables')::int AS variables, (formula->>'clauses')::int AS clauses,
            error, finished_at, NULL::text AS change
        FROM ppsz.jobs WHERE set_id IS NOT NULL AND NOT has_outcome
        """;

    /// <summary>Follows a <c>WITH</c> that has locked the jobs as <c>chosen</c>.</summary>
    private const string Copy = $"""
        , marked AS (UPDATE ppsz.jobs SET has_outcome = true WHERE id = ANY(ARRAY(TABLE chosen)))
        INSERT INTO ppsz.outcomes {Uncopied} AND id = ANY(ARRAY(TABLE chosen));
        """;

    /// <summary>Copies the rows of some finished jobs.</summary>
    public static Task CopyFinishedAsync(PpszDb db) => db.Database.ExecuteSqlRawAsync("""
        WITH chosen AS (
            SELECT id FROM ppsz.jobs WHERE set_id IS NOT NULL AND NOT has_outcome AND finished_at IS NOT NULL
            LIMIT 1000 FOR NO KEY UPDATE SKIP LOCKED)
        """ + Copy);

    /// <summary>
    /// Keeps the row of a locked job, as it is stored, through a <see cref="Shared.SetResult.Change"/>. A job that has
    /// not finished never will within the set's limits, so it counts as cancelled.
    /// </summary>
    public static async Task KeepAsync(PpszDb db, JobRow job, string change)
    {
        const string Sql = "WITH chosen AS (SELECT {0})" + Copy + """
            UPDATE ppsz.outcomes SET change = {1} WHERE job_id = {0};
            UPDATE ppsz.outcomes SET state = 'Cancelled', verdict = 'unknown', reason = 'cancelled', finished_at = {2}
            WHERE job_id = {0} AND finished_at IS NULL
            """;
        if (job.SetId is not null)
        {
            await db.Database.ExecuteSqlRawAsync(Sql, job.Id, change, Clock.Now);
        }
    }
}
