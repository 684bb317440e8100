using Npgsql;

namespace Ppsz.Service.Tests.Support;

/// <summary>
/// An open transaction that makes others wait until it is disposed. With it a race is certain: the test lets go only
/// when all racers stand still, each either at the hold or at the guard that keeps it from passing another.
/// </summary>
internal sealed class Hold(TestDatabase database) : IAsyncDisposable
{
    private readonly NpgsqlConnection connection = new($"{database.ConnectionString};Pooling=false");

    /// <summary>Holds whatever <paramref name="sql"/> locks. What it changes is rolled back in the end.</summary>
    public static async Task<Hold> LocksAsync(TestDatabase database, string sql)
    {
        var hold = new Hold(database);
        await hold.connection.OpenAsync();
        await using var command = new NpgsqlCommand($"BEGIN; {sql}", hold.connection);
        await command.ExecuteNonQueryAsync();
        return hold;
    }

    /// <summary>Holds up the commit of each transaction that has made such a change.</summary>
    /// <param name="database">Where the trigger for that goes. It stays, and has no effect afterwards.</param>
    /// <param name="change">As in a trigger, such as <c>INSERT ON ppsz.jobs</c>.</param>
    /// <param name="condition">On the rows <c>OLD</c> and <c>NEW</c>.</param>
    public static async Task<Hold> CommitsAsync(TestDatabase database, string change, string condition = "true")
    {
        var key = Random.Shared.NextInt64();
        await database.QueryAsync<object>($"""
            CREATE FUNCTION hold{key}() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN PERFORM pg_advisory_xact_lock_shared({key}); RETURN NULL; END';
            CREATE CONSTRAINT TRIGGER hold{key} AFTER {change} INITIALLY DEFERRED
                FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION hold{key}()
            """);
        return await LocksAsync(database, $"SELECT pg_advisory_xact_lock({key})");
    }

    /// <summary>
    /// Waits until so many sessions wait for this one or for each other, or until a racer has got through instead.
    /// </summary>
    public Task UntilWaitingAsync(int sessions, params IEnumerable<Task> racers) => Eventually.ReadAsync(
        () => database.QueryAsync<long>($"""
            WITH RECURSIVE queue(pid) AS (
                SELECT {connection.ProcessID}
                UNION
                SELECT next.pid FROM queue, pg_stat_activity next WHERE queue.pid = ANY(pg_blocking_pids(next.pid)))
            SELECT count(*) - 1 FROM queue
            """),
        waiting => waiting >= sessions || racers.Any(racer => racer.IsCompleted));

    /// <summary>Starts the racers one by one, each when the last stands still, and then lets them all go.</summary>
    public async Task<T[]> RaceAsync<T>(params IEnumerable<Func<Task<T>>> starts)
    {
        List<Task<T>> racers = [];
        await using (this)
        {
            foreach (var start in starts)
            {
                racers.Add(start());
                await UntilWaitingAsync(racers.Count, racers);
            }

            Assert.False(racers[0].IsCompleted, $"There was no race: the first got through. {racers[0].Exception}");
        }

        return await Task.WhenAll(racers);
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
