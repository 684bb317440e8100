namespace Ppsz.Service.Tests;

public sealed class ImpatientService(TestCluster cluster)
    : ServiceFixture(cluster, "Ppsz__Workers__MaxRefusalSeconds=0.5", "Ppsz__Workers__CheckpointSeconds=3600");

/// <summary>A database that works, but is too slow for one job's writes or refuses them.</summary>
public sealed class RefusedWriteTests(ImpatientService service) : IClassFixture<ImpatientService>
{
    private const string OnWrite = "BEFORE INSERT ON ppsz.chunks FOR EACH ROW WHEN (NEW.shard IS NOT NULL)";

    // Waiting for a real statement_timeout that a busy machine never hits by itself would take minutes.
    private const string TimeOut = "PERFORM pg_cancel_backend(pg_backend_pid()), pg_sleep(100)";

    [Fact]
    public async Task A_job_that_is_always_refused_fails_with_the_cause_and_frees_its_worker()
    {
        var database = await service.EmptiedAsync();
        foreach (var (trigger, action, cause) in new[]
        {
            (OnWrite, TimeOut, "statement_timeout"),
            (OnWrite, "RAISE check_violation", "SQLSTATE 23514"),
            ("BEFORE UPDATE ON ppsz.jobs FOR EACH ROW WHEN (NEW.state = 'Completed')", TimeOut, "statement_timeout"),
            ("BEFORE UPDATE ON ppsz.shards FOR EACH ROW WHEN (NEW.queued_at > OLD.queued_at)", "RAISE 'no'", "P0001"),
        })
        {
            await DisturbAsync(database, trigger, action);
            var job = await service.Http.SolveAsync(Samples.Tiny);
            Assert.Equal("failed", job.State);
            Assert.Contains(cause, job["error"]);
            await database.QueryAsync<object>("DROP FUNCTION disturb CASCADE");
        }

        Assert.Equal(Samples.TinyModel, (await service.Http.SolveAsync(Samples.Tiny))["result.model"]);
    }

    [Theory]
    [InlineData("RAISE disk_full")]
    [InlineData(TimeOut)]
    public async Task An_outage_fails_no_job_however_long_it_lasts(string action)
    {
        var database = await service.EmptiedAsync();

        // Every write of a turn fails, and a sequence counts those that would have ended it.
        await database.QueryAsync<object>("DROP SEQUENCE IF EXISTS tries; CREATE SEQUENCE tries");
        await DisturbAsync(
            database, "BEFORE UPDATE ON ppsz.shards FOR EACH ROW WHEN (OLD.state = 'Running')",
            $"IF NEW.state <> 'Running' THEN PERFORM nextval('tries'); END IF; {action}");
        var id = await service.Http.StartJobAsync(Samples.Tiny);
        await database.UntilAsync("SELECT last_value > 10 FROM tries");
        await database.QueryAsync<object>(
            "CREATE OR REPLACE FUNCTION disturb() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'");
        Assert.Equal(Samples.TinyModel, (await service.Http.FinishedAsync(id))["result.model"]);
    }

    [Fact]
    public async Task A_pause_returns_only_when_a_slow_save_is_done()
    {
        var database = await service.EmptiedAsync();
        await DisturbAsync(database, OnWrite, "PERFORM pg_sleep(6)");
        var id = await service.Http.StartJobAsync(Samples.Pigeons);
        await service.Http.UntilAsync(id, job => job.Ticks > 0);
        Assert.Equal("paused", (await service.Http.SendAsync($"jobs/{id}/pause")).State);
        Assert.True(await database.QueryAsync<bool>(
            "SELECT state = 'Stopped' AND saved->'checkpoint' IS NOT NULL FROM ppsz.shards"));
    }

    /// <summary>In place of any earlier disturbance.</summary>
    private static async Task DisturbAsync(TestDatabase database, string trigger, string action)
    {
        await database.QueryAsync<object>("DROP FUNCTION IF EXISTS disturb CASCADE");
        await database.QueryAsync<object>($"""
            CREATE FUNCTION disturb() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {action}; RETURN NEW; END $$;
            CREATE TRIGGER disturb {trigger} EXECUTE FUNCTION disturb()
            """);
    }
}
