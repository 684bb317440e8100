namespace Ppsz.Service.Tests;

/// <summary>The tests look at the tables, since to ask the API is to watch.</summary>
[Collection(nameof(SharedService))]
public sealed class UnwatchedTests(SharedService service, TestCluster cluster)
{
    [Fact]
    public async Task A_running_job_with_shards_is_cancelled_and_says_why()
    {
        var id = await service.Http.StartJobAsync(Samples.Endless, "cancelUnwatched=1&shards=3");
        await service.Database.UntilAsync($"SELECT bool_and(state = 'Stopped') FROM ppsz.shards WHERE job_id = '{id}'");
        var job = await service.Http.ReadAsync($"jobs/{id}");
        Assert.Equal(("cancelled", "cancelled", "1"), (job.State, job["result.reason"], job["cancelUnwatched"]));
        Assert.StartsWith("Nobody watched the job for 1 second,", job["result.advice"]);
        Assert.Equal("cancelUnwatched", (await service.Http.SubmitAsync(Samples.Tiny, "cancelUnwatched=0"))["option"]);
    }

    [Fact]
    public async Task Each_way_of_watching_keeps_a_queued_job_on_any_process_until_it_ends()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var first = await database.StartAsync("Ppsz__Role=api");
        await using var second = await database.StartAsync("Ppsz__Role=api");
        await second.Http.ReadAsync($"jobs/{await second.Http.StartJobAsync(Samples.Tiny, "name=plain")}");
        await first.Http.SendAsync($"jobs/{await StartAsync("paused")}/pause");
        using var leaving = new CancellationTokenSource();
        var waiting = second.Http.GetAsync($"/api/v1/jobs/{await StartAsync("waited")}?wait=3600", leaving.Token);
        await using (var stream = await second.Http.WatchAsync(await StartAsync("streamed")))
        {
            await stream.MoveNextAsync();
            var polled = await StartAsync("polled");
            await StartAsync("left");
            Assert.Equal("left", await Eventually.ReadAsync(
                async () =>
                {
                    await second.Http.ReadAsync($"jobs/{polled}");
                    return await CancelledAsync();
                },
                names => names is not null));
        }

        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await Eventually.ReadAsync(CancelledAsync, names => names == "waited streamed polled left");

        Task<string> StartAsync(string name) =>
            first.Http.StartJobAsync(Samples.Tiny, $"name={name}&cancelUnwatched={(name == "left" ? 3 : 2)}");

        Task<string?> CancelledAsync() => database.QueryAsync<string>(
            "SELECT string_agg(name, ' ' ORDER BY number) FROM ppsz.jobs WHERE state = 'Cancelled'");
    }

    [Fact]
    public async Task Time_in_which_nobody_could_watch_does_not_count()
    {
        var database = await cluster.NewDatabaseAsync();
        await using var api = await database.StartAsync("Ppsz__Role=api");

        // As if the service had been down for a day.
        var old = await api.Http.StartJobAsync(Samples.Tiny, "cancelUnwatched=3600");
        await database.UntilAsync("SELECT watched_at IS NOT NULL FROM ppsz.jobs");
        await database.QueryAsync<object>("UPDATE ppsz.jobs SET watched_at = now() - interval '1 day'");

        var id = await api.Http.StartJobAsync(Samples.Tiny, "cancelUnwatched=1");
        await database.UntilAsync("SELECT bool_and(watched_at IS NOT NULL) FROM ppsz.jobs");
        var back = await database.QueryAsync<string>(
            "DO 'BEGIN LOCK ppsz.jobs; PERFORM pg_sleep(4); END'; SELECT clock_timestamp()::text");
        await database.UntilAsync($"SELECT state = 'Cancelled' FROM ppsz.jobs WHERE id = '{id}'");
        Assert.True(await database.QueryAsync<bool>(
            $"SELECT max(finished_at) > timestamptz '{back}' + interval '1 second' FROM ppsz.jobs"));
        Assert.Equal("queued", (await api.Http.ReadAsync($"jobs/{old}")).State);
    }
}
