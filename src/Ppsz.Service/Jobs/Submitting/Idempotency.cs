using Microsoft.EntityFrameworkCore;
using Npgsql;
using Ppsz.Service.Http;

namespace Ppsz.Service.Jobs;

/// <summary>Makes a job or a set once for each <c>Idempotency-Key</c>, also when two tries come together.</summary>
internal static class Idempotency
{
    public static async Task<T> OnceAsync<T>(string kind, Func<Task<T?>> findEarlier, Func<Task<T>> add)
        where T : class
    {
        try
        {
            return await findEarlier() ?? await add();
        }
        catch (DbUpdateException error)
            when (error.InnerException is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation })
        {
            return await findEarlier()
                ?? throw RefusalException.Conflict($"The {kind} with this Idempotency-Key was just deleted.");
        }
    }
}
