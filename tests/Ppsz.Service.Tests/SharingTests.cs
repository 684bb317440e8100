namespace Ppsz.Service.Tests;

/// <summary>How jobs share workers, and how nodes share a database.</summary>
public sealed class SharingTests(TestCluster cluster, SharedApi api) : IClassFixture<SharedApi>
{
    [Fact]
    public async Task Long_jobs_take_turns_and_let_a_small_one_pass_whatever_their_priority()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var service = await database.StartAsync("Ppsz__Workers__TurnSeconds=0.3");
        var http = service.Http;
        var high = await http.StartJobAsync(Samples.Endless, "priority=1");
        var low = await http.StartJobAsync(Samples.Endless);
        await database.UntilAsync("SELECT bool_and(NOT young) FROM ppsz.shards");
        Assert.Equal(Samples.TinyModel, (await http.SolveAsync(Samples.Tiny, "priority=-100"))["result.model"]);

        static double Worked(Answer job) => job.Json["workedSeconds"]!.GetValue<double>();
        var before = Worked(await http.ReadAsync($"jobs/{low}"));
        var starved = await http.UntilAsync(low, job => Worked(job) > before + 0.5);
        Assert.True(Worked(await http.ReadAsync($"jobs/{high}")) > Worked(starved));
    }

    [Fact]
    public async Task A_large_job_stays_loaded_while_small_ones_pass()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var service = await database.StartAsync("Ppsz__Workers__TurnSeconds=3600");
        var large = await service.Http.StartJobAsync(Samples.Text(Samples.Unsatisfiable(60_000)));
        await service.Http.UntilAsync(large, job => job.State == "running");
        var endless = await service.Http.StartJobAsync(Samples.Endless);
        await database.UntilAsync($"SELECT state = 'Waiting' AND NOT young FROM ppsz.shards WHERE job_id = '{endless}'");

        Assert.Equal(Samples.TinyModel, (await service.Http.SolveAsync(Samples.Tiny))["result.model"]);
        Assert.True(
            await database.QueryAsync<bool>(
                $"SELECT state = 'Running' AND attempt = 1 FROM ppsz.shards WHERE job_id = '{large}'"));
    }

    [Fact]
    public async Task Jobs_wait_for_a_worker_and_then_start_by_priority()
    {
        var database = await api.EmptiedAsync();
        foreach (var priority in new[] { -100, 0, 100, 50 })
        {
            await api.Http.StartJobAsync(Samples.Tiny, $"priority={priority}");
        }

        var paused = await api.Http.StartJobAsync(Samples.Tiny);
        Assert.Equal("paused", (await api.Http.SendAsync($"jobs/{paused}/pause")).State);
        Assert.Equal(4, (await api.Http.ReadAsync("jobs?state=queued")).Json["items"]!.AsArray().Count);

        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await database.UntilAsync("SELECT count(finished_at) = 4 FROM ppsz.jobs");
        var order = await database.QueryAsync<string>(
            "SELECT string_agg(priority::text, ' ' ORDER BY started_at) FROM ppsz.jobs WHERE state = 'Completed'");
        Assert.Equal("100 50 0 -100", order);
        Assert.Equal("paused", (await api.Http.ReadAsync($"jobs/{paused}")).State);
        (await worker.Http.ReadAsync("jobs")).Is(HttpStatusCode.NotFound);
        (await worker.Http.ReadAsync("/readyz")).Is(HttpStatusCode.OK);
    }

    [Fact]
    public async Task Many_small_jobs_share_a_few_tickets()
    {
        const int Jobs = 40;
        var database = await api.EmptiedAsync();
        await Task.WhenAll(Enumerable.Range(0, Jobs).Select(_ => api.Http.StartJobAsync(Samples.Tiny)));
        await using var worker = await database.StartAsync("Ppsz__Role=worker");
        await database.UntilAsync($"SELECT count(finished_at) = {Jobs} FROM ppsz.jobs");
        Assert.InRange(await database.QueryAsync<long>("SELECT count(*) FROM hangfire.job"), 1, 4);
    }

    [Fact]
    public async Task A_warm_up_leaves_nothing_behind()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var service = await database.StartAsync("Ppsz__WarmUp=true");
        Assert.True(await database.QueryAsync<bool>("SELECT is_called FROM ppsz.jobs_number_seq"));
        Assert.Equal(0, await database.QueryAsync<long>("SELECT count(*) FROM ppsz.jobs"));
        Assert.DoesNotContain("ppsz_jobs_finished", (await service.Http.ReadAsync("/metrics")).Text);
    }

    [Fact]
    public async Task Nodes_start_together_on_an_empty_database_and_share_a_job()
    {
        var database = await cluster.NewEmptyDatabaseAsync();
        var sample = new Sample(Samples.Unsatisfiable(200), "proof=true&shards=6");
        string[] roles = ["api", "worker", "worker"];
        Task<ServiceProcess>[] starts;
        await using (await Hold.LocksAsync(database, "CREATE SCHEMA ppsz; CREATE SCHEMA hangfire"))
        {
            starts = Array.ConvertAll(roles, role => database.StartAsync($"Ppsz__Role={role}"));
            await database.UntilAsync("""
                SELECT count(*) = 3 FROM pg_stat_activity
                WHERE datname = current_database() AND wait_event_type = 'Lock'
                """);
        }

        await using ServiceProcess front = await starts[0], first = await starts[1], second = await starts[2];

        var endless = await front.Http.StartJobAsync(Samples.Endless, "shards=2");
        await database.UntilAsync("SELECT count(DISTINCT worker) = 2 FROM ppsz.shards WHERE state = 'Running'");
        await front.Http.SendAsync($"jobs/{endless}/cancel");
        await sample.AssertSolvedAsync(front.Http, await front.Http.StartJobAsync(sample.Dimacs, sample.Query));
        Assert.All([front, first, second], node => Assert.DoesNotContain(" ERR ", node.Log));
    }

    [Fact]
    public async Task Hundreds_of_streams_share_a_few_connections()
    {
        var database = await api.EmptiedAsync();
        var id = await api.Http.StartJobAsync(Samples.Tiny);
        var streams = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => api.Http.WatchAsync(id)));
        Assert.InRange(
            await database.QueryAsync<long>("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"),
            1, 22);

        await api.Http.SendAsync($"jobs/{id}/cancel");
        Assert.All(
            await Task.WhenAll(streams.Select(stream => stream.LastAsync())), last => Assert.Equal("done", last.Event));
    }
}
