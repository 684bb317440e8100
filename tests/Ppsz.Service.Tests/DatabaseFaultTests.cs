using Microsoft.EntityFrameworkCore;
using Npgsql;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

/// <summary>What operators do to a database while the service runs on it.</summary>
public sealed class DatabaseFaultTests(TestCluster cluster, SharedService shared) : IClassFixture<SharedService>
{
    [Fact]
    public async Task New_columns_disturb_neither_running_jobs_nor_new_ones()
    {
        var (database, service) = (shared.Database, shared.Process);
        var running = await service.Http.StartJobAsync(Samples.Endless);

        // Npgsql prepares a statement once a connection has run it five times.
        await SolveManyAsync();
        await database.QueryAsync<object>("ALTER TABLE ppsz.jobs ADD later int; ALTER TABLE ppsz.shards ADD later int");
        await SolveManyAsync();
        Assert.Equal("paused", (await service.Http.SendAsync($"jobs/{running}/pause")).State);

        async Task SolveManyAsync()
        {
            for (var count = 0; count < 30; count++)
            {
                Assert.Equal("satisfiable", (await service.Http.SolveAsync(Samples.Tiny)).Verdict);
            }
        }
    }

    [Fact]
    public async Task A_search_whose_writes_are_refused_is_handed_back_and_ends_as_it_would_have()
    {
        var database = await cluster.NewDatabaseAsync();
        var sample = new Sample(Samples.Unsatisfiable(120), "proof=true");
        await using var service = await database.StartAsync("Ppsz__Workers__MaxCrashes=1");
        await database.QueryAsync<object>("ALTER TABLE ppsz.chunks ADD CONSTRAINT refusal CHECK (shard IS NULL)");
        var id = await service.Http.StartJobAsync(sample.Dimacs, sample.Query);
        await database.UntilAsync("SELECT attempt > 2 OR state = 'Stopped' FROM ppsz.shards");

        // The lost turns do not count against its time limit.
        await service.Http.SendAsync($"jobs/{id}/pause");
        await database.UntilAsync("SELECT state = 'Stopped' FROM ppsz.shards");
        Assert.Equal(0, await database.QueryAsync<double>("SELECT worked_seconds FROM ppsz.shards"));

        await database.QueryAsync<object>("ALTER TABLE ppsz.chunks DROP CONSTRAINT refusal");
        await service.Http.SendAsync($"jobs/{id}/resume");
        await sample.AssertSolvedAsync(service.Http, id);
    }

    /// <summary>A connection cannot be timed to break inside the driver, so a value trips it instead.</summary>
    [Fact]
    public async Task A_crash_of_the_driver_is_an_outage_and_the_same_error_elsewhere_is_not()
    {
        using var database = new Database((await cluster.NewDatabaseAsync()).ConnectionString);
        var closed = new BufferedStream(new MemoryStream());
        await closed.DisposeAsync();
        var inside = await Record.ExceptionAsync(() => database.FirstRowAsync(_ => 0, $"SELECT {closed}"));
        Assert.True(inside is ObjectDisposedException && Database.IsOutage(inside), $"{inside}");
        Assert.False(Database.IsSourceOf(Record.Exception(() => closed.ReadByte())));
    }

    [Fact]
    public async Task A_changed_password_is_an_outage()
    {
        var database = await cluster.NewOwnedDatabaseAsync("rotated", "old");
        var administrator = new TestDatabase(cluster.Server.ConnectionString);
        await using var service = await database.StartAsync();
        await administrator.QueryAsync<object>("ALTER ROLE rotated PASSWORD 'new'");
        (await service.Http.ReadAsync("/readyz")).Is(HttpStatusCode.ServiceUnavailable);

        await administrator.QueryAsync<object>(
            "SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE usename = 'rotated'");
        await AssertOutageAsync(service, "credentials");
        await administrator.QueryAsync<object>("ALTER ROLE rotated PASSWORD 'old'");
        await AssertRecoversAsync(service);
    }

    [Fact]
    public async Task A_read_only_database_is_an_outage()
    {
        using var own = new TestCluster();
        var database = await own.NewEmptyDatabaseAsync();
        await using var service = await database.StartAsync();
        await SetAsync("on");
        await AssertOutageAsync(service, "read-only");
        (await service.Http.ReadAsync("jobs")).Is(HttpStatusCode.OK);
        await SetAsync("off");
        await AssertRecoversAsync(service);

        async Task SetAsync(string value)
        {
            await database.QueryAsync<object>($"ALTER SYSTEM SET default_transaction_read_only = {value}");
            await database.QueryAsync<object>("SELECT pg_reload_conf()");
            await database.UntilAsync($"SELECT current_setting('transaction_read_only') = '{value}'");
        }
    }

    /// <summary>Only root can make a small disk, so a trigger raises what a full or a failing one does.</summary>
    [Theory]
    [InlineData("disk_full", "full disk")]
    [InlineData("io_error", "not available")]
    public async Task A_failing_disk_is_an_outage(string condition, string words)
    {
        var (database, service) = (shared.Database, shared.Process);
        await database.QueryAsync<object>($"""
            CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE {condition}; END';
            CREATE TRIGGER fail BEFORE INSERT OR DELETE ON ppsz.shards EXECUTE FUNCTION fail()
            """);
        await AssertOutageAsync(service, words);
        await database.QueryAsync<object>("DROP FUNCTION fail CASCADE");
        await AssertRecoversAsync(service);
    }

    [Fact]
    public async Task It_works_through_PgBouncer_and_idle_transactions_are_still_limited()
    {
        var direct = new NpgsqlConnectionStringBuilder(
            (await cluster.NewOwnedDatabaseAsync("pooled", "secret")).ConnectionString);
        await using var bouncer = new Daemon();
        await bouncer.StartPgBouncerAsync(direct.Host!, "pooled", "secret");
        var pooled = new TestDatabase($"{direct};Host=127.0.0.1;Port={bouncer.Port}");
        await using var service = await pooled.StartAsync();
        var sample = new Sample(Samples.Unsatisfiable(120), "proof=true&shards=2");
        await sample.AssertSolvedAsync(service.Http, await service.Http.StartJobAsync(sample.Dimacs, sample.Query));
        await AssertRecoversAsync(service);

        // Twice, because the pool must not reset a session between its uses.
        const string Limit = """
            SELECT current_setting('idle_in_transaction_session_timeout') AS "Value"
            WHERE current_setting('jit') = 'off'
            """;
        using var database = new Database(pooled.ConnectionString);
        for (var use = 0; use < 2; use++)
        {
            await using (var hangfires = database.GetOrCreateConnection())
            {
                await hangfires.OpenAsync();
                await using var command = new NpgsqlCommand(Limit, hangfires);
                Assert.Equal("10s", await command.ExecuteScalarAsync());
            }

            using var transaction = Database.Transact();
            await using var db = database.Open();
            Assert.Equal("10s", await db.Database.SqlQueryRaw<string>(Limit).SingleAsync());
            Assert.Equal("10s", await db.Database.SqlQueryRaw<string>(Limit).SingleAsync());
        }
    }

    private static async Task AssertOutageAsync(ServiceProcess service, string words)
    {
        // The first answers may be about connections that were cut.
        Func<Task<Answer>>[] calls =
            [() => service.Http.SubmitAsync(Samples.Tiny), () => service.Http.ReadAsync("/readyz")];
        foreach (var call in calls)
        {
            var refusal = await Eventually.ReadAsync(
                call, answer => answer.Is(HttpStatusCode.ServiceUnavailable).Text.Contains(words));
            Assert.NotNull(refusal.Response.Headers.RetryAfter);
        }

        (await service.Http.ReadAsync("/healthz")).Is(HttpStatusCode.OK);
    }

    private static async Task AssertRecoversAsync(ServiceProcess service)
    {
        await Eventually.ReadAsync(() => service.Http.ReadAsync("/readyz"), ready => ready.Status == HttpStatusCode.OK);
        var job = await Eventually.ReadAsync(
            () => service.Http.SubmitAsync(Samples.Tiny), answer => answer.Status != HttpStatusCode.ServiceUnavailable);
        Assert.Equal("satisfiable", (await service.Http.FinishedAsync(job.Id)).Verdict);
    }
}
