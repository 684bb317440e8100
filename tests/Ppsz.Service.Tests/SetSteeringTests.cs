using Ppsz.Service.Scheduling;
using Ppsz.Service.Sets;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

/// <summary>What becomes of a set when it, or one of its jobs, is resumed, cancelled or deleted.</summary>
[Collection(nameof(SharedService))]
public sealed class SetSteeringTests(SharedService service, TestCluster cluster)
{
    private HttpClient Http => service.Http;

    [Fact]
    public async Task Scores_and_rows_stay_as_they_were_and_a_row_says_what_became_of_its_job()
    {
        var harder = Samples.Text(Samples.Unsatisfiable(120));
        var files = Api.Form(("a", Samples.Tiny), ("b", harder), ("c", Samples.Tiny));
        var set = await Http.SendAsync("sets?timeLimit=900&tickLimit=20000&wait=100", files);
        var before = await Http.ReadAsync($"sets/{set.Id}/results");
        Assert.Equal("satisfiable unknown satisfiable", before.Each("verdict"));

        var resumed = await Http.SendAsync($"jobs/{before["items.1.jobId"]}/resume?tickLimit=&wait=100");
        Assert.Equal(("unsatisfiable", null), (resumed.Verdict, resumed["options.tickLimit"]));
        (await Http.CallAsync(HttpMethod.Delete, $"jobs/{before["items.0.jobId"]}")).Is(HttpStatusCode.NoContent);

        Assert.Equal(set.Text, (await Http.ReadAsync($"sets/{set.Id}")).Text);
        var after = await Http.ReadAsync($"sets/{set.Id}/results");
        Assert.All(["name", "verdict", "seconds", "ticks"], key => Assert.Equal(before.Each(key), after.Each(key)));
        Assert.Equal(("deleted resumed ", null), (after.Each("change"), after["items.0.jobId"]));
    }

    [Fact]
    public async Task A_job_that_leaves_the_limits_of_its_set_before_it_ends_counts_as_cancelled()
    {
        var files = Api.Form(("a", Samples.Endless), ("b", Samples.Endless), ("c", Samples.Endless));
        var id = (await Http.SendAsync("sets?timeLimit=900", files)).Id;
        var rows = await Http.ReadAsync($"sets/{id}/results");
        var waiting = Http.ReadAsync($"sets/{id}?wait=3600");
        await Http.SendAsync($"jobs/{rows["items.0.jobId"]}/pause");
        await Http.SendAsync($"jobs/{rows["items.0.jobId"]}/resume");
        await Http.CallAsync(HttpMethod.Delete, $"jobs/{rows["items.1.jobId"]}");
        await Http.SendAsync($"jobs/{rows["items.2.jobId"]}/pause");
        await Http.SendAsync($"jobs/{rows["items.2.jobId"]}/resume?timeLimit=1000");
        Assert.Equal(" deleted resumed", (await Http.ReadAsync($"sets/{id}/results")).Each("change"));

        await Http.SendAsync($"jobs/{rows["items.0.jobId"]}/cancel");
        var set = await waiting;
        Assert.Equal(("completed", "3", "1800"), (set.State, set["progress.cancelled"], set["algorithms.0.par2"]));
        Assert.Equal("completed", (await Http.SendAsync($"sets/{id}/cancel")).State);
        Assert.Equal("cancelled", (await Http.ReadAsync($"jobs/{rows["items.2.jobId"]}")).State);
    }

    [Fact]
    public async Task A_deleted_set_leaves_a_rerun_its_formula_and_tells_those_who_watch_its_jobs()
    {
        var id = (await Http.SendAsync("sets?algorithms=general,portfolio", Api.Body(Samples.Endless))).Id;
        var member = (await Http.ReadAsync($"sets/{id}/results"))["items.1.jobId"]!;
        var rerun = await Http.SendAsync($"jobs/{member}/rerun?tickLimit=1000");
        await using var events = await Http.WatchAsync(member);
        (await Http.CallAsync(HttpMethod.Delete, $"sets/{id}")).Is(HttpStatusCode.NoContent);
        Assert.Equal("deleted", (await events.LastAsync()).Event);
        Assert.Equal(Samples.Endless, (await Http.ReadAsync($"jobs/{rerun.Id}/formula")).Text);
    }

    [Fact]
    public async Task A_set_is_cancelled_and_deleted_in_a_few_round_trips_and_no_job_starts_meanwhile()
    {
        const int Jobs = 100, FewRoundTrips = 6;
        using var node = await Node.CreateAsync(cluster);
        var (commands, set) = (node.Get<SetCommands>(), new SetRow { Owner = "", Algorithms = [], Refused = [] });
        var jobs = Enumerable.Range(0, Jobs).Select(_ => Node.NewJob(shards: 2, set: set.Id));
        await node.Jobs.AddAsync([new([.. jobs], () => new MemoryStream())], Jobs, set, default);

        // A lock on the set's row holds the cancellation up before it has changed any job.
        Task<int> cancelling;
        await using (var hold = await Hold.LocksAsync(node.Tables, "SELECT FROM ppsz.sets FOR UPDATE"))
        {
            cancelling = RoundTrips.OfAsync(() => commands.CancelAsync(set.Id));
            await hold.UntilWaitingAsync(1);
            Assert.Null(await node.Get<Scheduler>().ClaimAsync());
        }

        Assert.InRange(await cancelling, 1, FewRoundTrips);

        // Apart from what tells two jobs apart, each row is that of a job that was cancelled by itself.
        await node.Jobs.ChangeAsync(await node.AddAsync(Node.NewJob(shards: 2)), JobRules.Cancel);
        Assert.Equal(1, await node.QueryAsync<long>("""
            SELECT count(DISTINCT
                (jobs.state, result::text, evidence::text, finished_at IS NULL, shards.state, saved::text))
            FROM ppsz.jobs JOIN ppsz.shards ON job_id = id
            """));

        Assert.InRange(await RoundTrips.OfAsync(() => commands.DeleteAsync(set)), 1, FewRoundTrips);
        Assert.Equal(1, await node.QueryAsync<long>("SELECT count(*) FROM ppsz.jobs"));
    }
}
