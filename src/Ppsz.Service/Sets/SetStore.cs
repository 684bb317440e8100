using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Sets;

/// <summary>The little of a job that a set shows. The state and the verdict are the stored text.</summary>
internal sealed record Member(
    Guid Id, int File, string Name, string Algorithm, bool IsAssisted, string State, string? Verdict, string? Reason,
    double Seconds, long Ticks, int Variables, int Clauses, string? Error, DateTime? FinishedAt, string? Change);

/// <summary>The jobs of a set that have one algorithm, state and verdict.</summary>
/// <remarks>
/// <c>Files</c> counts those of the whole set, <c>Seconds</c> is as in <see cref="Shared.OutcomeGroup"/>, and
/// <c>FinishedAt</c> is the latest.
/// </remarks>
internal sealed record MemberGroup(
    Guid SetId, int Files, string Algorithm, bool IsAssisted, string State, string? Verdict, int Jobs, double Seconds,
    DateTime? FinishedAt);

/// <summary>Reads sets. <see cref="JobStore"/> adds them, together with their jobs.</summary>
internal sealed class SetStore(Database database)
{
    public async Task<SetRow?> FindAsync(string owner, Guid id)
    {
        await using var db = database.Open();
        return await db.Sets.SingleOrDefaultAsync(set => set.Owner == owner && set.Id == id);
    }

    public async Task<SetRow?> FindByKeyAsync(string owner, string idempotencyKey)
    {
        await using var db = database.Open();
        return await db.Sets.SingleOrDefaultAsync(set => set.Owner == owner && set.IdempotencyKey == idempotencyKey);
    }

    public async Task<List<SetRow>> ListAsync(string owner, long before, int count)
    {
        await using var db = database.Open();
        return await db.Sets.Where(set => set.Owner == owner && set.Number < before)
            .OrderByDescending(set => set.Number).Take(count).ToListAsync();
    }

    /// <summary>
    /// In the order of submission. It is polled, so it leaves the jobs' large fields in the database.
    /// </summary>
    public async Task<List<Member>> MembersAsync(Guid id)
    {
        const string Sql = $$"""
            SELECT job_id AS "Id", file AS "File", name AS "Name", algorithm AS "Algorithm",
                is_assisted AS "IsAssisted", state AS "State", verdict AS "Verdict", reason AS "Reason",
                seconds AS "Seconds", ticks AS "Ticks", variables AS "Variables", clauses AS "Clauses",
                error AS "Error", finished_at AS "FinishedAt", change AS "Change"
            FROM ({{SetOutcomes.All}}) AS outcome WHERE set_id = {0} ORDER BY number
            """;
        await using var db = database.Open();
        return await db.Database.SqlQueryRaw<Member>(Sql, id).ToListAsync();
    }

    /// <summary>What all its jobs assume, or null. A set always has a job.</summary>
    public async Task<IReadOnlyList<int>?> AssumptionsAsync(Guid id)
    {
        await using var db = database.Open();
        var job = await db.Jobs.Where(job => job.SetId == id).OrderBy(job => job.Number).FirstOrDefaultAsync();
        return job?.Options.Assume is [_, ..] assumed ? assumed : null;
    }

    /// <summary>Sums up the jobs of any number of sets in one query, which returns a few rows for each set.</summary>
    public async Task<ILookup<Guid, MemberGroup>> GroupsAsync(Guid[] ids)
    {
        const string Sql = $$"""
            SELECT sets.id AS "SetId", files.count::int AS "Files", groups.*
            FROM ppsz.sets,
                LATERAL (
                    SELECT count(DISTINCT file) FROM ({{SetOutcomes.All}}) AS outcome WHERE set_id = sets.id) AS files,
                LATERAL (
                    SELECT algorithm AS "Algorithm", is_assisted AS "IsAssisted", state AS "State",
                        verdict AS "Verdict", count(*)::int AS "Jobs",
                        sum(least(seconds, 2 * sets.time_limit)) AS "Seconds", max(finished_at) AS "FinishedAt"
                    FROM ({{SetOutcomes.All}}) AS outcome
                    WHERE set_id = sets.id GROUP BY algorithm, is_assisted, state, verdict) AS groups
            WHERE sets.id = ANY({0})
            """;
        await using var db = database.Open();
        return (await db.Database.SqlQueryRaw<MemberGroup>(Sql, ids).ToListAsync()).ToLookup(group => group.SetId);
    }

    /// <summary>Of the jobs that the set waits for, the last submitted, which is likely to finish last.</summary>
    public async Task<JobRow?> LastUnfinishedAsync(Guid id)
    {
        await using var db = database.Open();
        return await db.Jobs.FromSqlRaw("SELECT * FROM ppsz.jobs WHERE NOT has_outcome")
            .Where(job => job.SetId == id && job.FinishedAt == null)
            .OrderByDescending(job => job.Number).FirstOrDefaultAsync();
    }
}
