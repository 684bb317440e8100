namespace Ppsz.Service.Tests;

/// <summary>Real workers are killed, stalled and stopped in the middle of a job.</summary>
public sealed class RecoveryTests(TestCluster cluster)
{
    private const string HasCheckpoint =
        "SELECT saved->'checkpoint' IS NOT NULL FROM ppsz.shards WHERE state = 'Running'";

    private static readonly string[] Brisk = ["Ppsz__Workers__LeaseSeconds=3", "Ppsz__Workers__CheckpointSeconds=0.4"];

    [Fact]
    public async Task After_a_kill_another_worker_goes_on_to_the_same_result()
    {
        var (database, sample) = (await cluster.NewDatabaseAsync(), Samples.Lasting);
        await using var first = await database.StartAsync(Brisk);
        var id = await first.Http.StartJobAsync(sample.Dimacs, sample.Query);
        await database.UntilAsync(HasCheckpoint);
        await first.StopAsync("KILL");

        await using var second = await database.StartAsync([.. Brisk, "Ppsz__Workers__Threads=2"]);
        await sample.AssertSolvedAsync(second.Http, id);
        Assert.Contains("lost its worker", second.Log);
        Assert.DoesNotContain("starts again", second.Log);
        Assert.Equal(2, await database.QueryAsync<long>("SELECT count(DISTINCT blob_id) FROM ppsz.chunks"));
    }

    [Fact]
    public async Task A_stalled_worker_that_wakes_changes_nothing()
    {
        var (database, sample) = (await cluster.NewDatabaseAsync(), Samples.Lasting);
        await using var stalled = await database.StartAsync(Brisk);
        var id = await stalled.Http.StartJobAsync(sample.Dimacs, sample.Query);
        await database.UntilAsync(HasCheckpoint);
        stalled.Signal("STOP");

        await using var second = await database.StartAsync(Brisk);
        await database.UntilAsync("SELECT attempt > 1 FROM ppsz.shards");
        stalled.Signal("CONT");
        await stalled.LogsAsync("attempt 1 stops without writing");
        await sample.AssertSolvedAsync(second.Http, id);
    }

    [Fact]
    public async Task A_terminated_worker_saves_and_hands_over_without_waiting_for_its_lease()
    {
        var (database, sample) = (await cluster.NewDatabaseAsync(), Samples.Lasting);
        string[] slow = ["Ppsz__Workers__LeaseSeconds=3600", "Ppsz__Workers__CheckpointSeconds=3600"];
        await using var first = await database.StartAsync(slow);
        var id = await first.Http.StartJobAsync(sample.Dimacs, sample.Query);
        await using var events = await first.Http.WatchAsync(id);
        await first.Http.UntilAsync(id, job => job.Ticks > 0);
        Assert.Equal(0, await first.StopAsync());
        Assert.True(
            await database.QueryAsync<bool>(
                "SELECT state = 'Waiting' AND saved->'checkpoint' IS NOT NULL FROM ppsz.shards"));

        await using var second = await database.StartAsync(slow);
        await sample.AssertSolvedAsync(second.Http, id);
    }

    [Fact]
    public async Task A_job_that_keeps_losing_its_worker_fails_with_the_cause()
    {
        var database = await cluster.NewDatabaseAsync();
        string[] settings = [.. Brisk, "Ppsz__Workers__MaxCrashes=2"];
        await using var api = await database.StartAsync([.. settings, "Ppsz__Role=api"]);
        var id = await api.Http.StartJobAsync(Samples.Endless);
        for (var attempt = 1; attempt <= 2; attempt++)
        {
            await using var worker = await database.StartAsync([.. settings, "Ppsz__Role=worker"]);
            await database.UntilAsync($"SELECT attempt >= {attempt} FROM ppsz.shards");
            await worker.StopAsync("KILL");
        }

        var job = await api.Http.FinishedAsync(id);
        Assert.Equal("failed", job.State);
        Assert.Contains("lost its worker 2 times", job["error"]);
        (await api.Http.ReadAsync($"jobs/{id}/result")).IsProblem(HttpStatusCode.Conflict, "lost its worker");
    }

    [Fact]
    public async Task Jobs_and_streams_outlast_a_database_restart()
    {
        using var own = new TestCluster();
        var (database, sample) = (await own.NewEmptyDatabaseAsync(), Samples.Lasting);
        await using var service = await database.StartAsync("Ppsz__Workers__CheckpointSeconds=0.4");
        var id = await service.Http.StartJobAsync(sample.Dimacs, sample.Query);
        await using var events = await service.Http.WatchAsync(id);
        await service.Http.UntilAsync(id, job => job.Ticks > 0);

        own.Server.StopServer();
        await using var late = await database.StartAsync("Ppsz__Role=api");
        foreach (var http in new[] { service.Http, late.Http })
        {
            var refusal = (await http.SubmitAsync(Samples.Tiny))
                .IsProblem(HttpStatusCode.ServiceUnavailable, "database");
            Assert.NotNull(refusal.Response.Headers.RetryAfter);
            (await http.ReadAsync($"jobs/{id}")).Is(HttpStatusCode.ServiceUnavailable);
            (await http.ReadAsync("/readyz")).Is(HttpStatusCode.ServiceUnavailable);
            (await http.ReadAsync("/healthz")).Is(HttpStatusCode.OK);
        }

        own.Server.StartServer();
        Assert.Equal("unsatisfiable", (await events.LastAsync()).Job.Verdict);
        await sample.AssertSolvedAsync(late.Http, id);
        Assert.Equal(Samples.TinyModel, (await service.Http.SolveAsync(Samples.Tiny))["result.model"]);
    }

    [Fact]
    public async Task Neither_a_lost_ticket_nor_a_damaged_checkpoint_loses_a_job()
    {
        var (database, sample) = (await cluster.NewDatabaseAsync(), new Sample(Samples.Unsatisfiable(170), "proof=true"));
        string id;
        await using (var first = await database.StartAsync())
        {
            id = (await first.Http.SolveAsync(sample.Dimacs, $"proof=true&tickLimit={sample.Undisturbed.Ticks / 2}")).Id;
        }

        await using var api = await database.StartAsync("Ppsz__Role=api");
        (await api.Http.SendAsync($"jobs/{id}/resume?tickLimit=1000000000000")).Is(HttpStatusCode.OK);
        await database.QueryAsync<object>("""
            DELETE FROM hangfire.jobqueue;
            UPDATE ppsz.chunks SET brotli = set_byte(brotli, 30, get_byte(brotli, 30) # 1)
            WHERE blob_id = (SELECT (saved->'checkpoint'->>'id')::uuid FROM ppsz.shards)
            """);
        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await sample.AssertSolvedAsync(api.Http, id);
        Assert.Contains("starts again", worker.Log);
    }

    [Fact]
    public async Task A_job_whose_ticket_cannot_be_stored_gets_one_later()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var service = await database.StartAsync();
        await database.QueryAsync<object>("ALTER TABLE hangfire.jobqueue ADD CONSTRAINT refusal CHECK (false)");
        var id = await service.Http.StartJobAsync(Samples.Tiny);
        await service.LogsAsync("No worker could be called");
        Assert.Equal("queued", (await service.Http.ReadAsync($"jobs/{id}")).State);

        await database.QueryAsync<object>("ALTER TABLE hangfire.jobqueue DROP CONSTRAINT refusal");
        Assert.Equal("satisfiable", (await service.Http.FinishedAsync(id)).Verdict);
    }
}
