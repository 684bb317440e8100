using Ppsz.Core.Search;

namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class JobTests(SharedService service)
{
    private HttpClient Http => service.Http;

    [Fact]
    public async Task The_result_is_json_or_competition_text()
    {
        var id = (await Http.SolveAsync(Samples.Tiny)).Id;
        Assert.Equal(
            Samples.TinyModel,
            (await Http.ReadAsync($"jobs/{id}/result", "Accept: application/json, text/plain, */*"))["model"]);
        Assert.EndsWith(
            "s SATISFIABLE\nv 1 2 -3 0\n", (await Http.ReadAsync($"jobs/{id}/result", "Accept: text/plain")).Text);
    }

    [Fact]
    public async Task The_list_pages_through_every_job_once_without_models()
    {
        List<string> submitted = [];
        for (var job = 0; job < 5; job++)
        {
            submitted.Insert(0, (await Http.SolveAsync(Samples.Tiny)).Id);
        }

        List<string> listed = [];
        for (string? query = ""; query is not null;)
        {
            var page = await Http.ReadAsync($"jobs?state=completed&limit=2{query}");
            Assert.DoesNotContain("\"model\"", page.Text);
            listed.AddRange(page.Json["items"]!.AsArray().Select(job => job!["id"]!.ToString()));
            query = page["nextCursor"] is { } cursor ? $"&cursor={cursor}" : null;
        }

        Assert.Equal(submitted, listed.Take(5));
        Assert.Equal(listed.Count, listed.Distinct().Count());
        Assert.Equal("[]", (await Http.ReadAsync("jobs?state=failed"))["items"]);
        (await Http.ReadAsync("jobs?state=done")).IsProblem(HttpStatusCode.BadRequest, "completed");
    }

    [Fact]
    public async Task A_stream_shows_progress_and_ends_when_the_job_is_cancelled()
    {
        var id = await Http.StartJobAsync(Samples.Endless);
        await using var events = await Http.WatchAsync(id);
        for (HashSet<long> seen = []; seen.Count < 4; seen.Add(events.Current.Job.Ticks))
        {
            Assert.True(await events.MoveNextAsync());
            Assert.Equal("progress", events.Current.Event);
        }

        Assert.Equal(("running", "1501"), (events.Current.Job.State, events.Current.Job["progress.instances.total"]));
        (await Http.ReadAsync($"jobs/{id}/result")).IsProblem(HttpStatusCode.Conflict, "running");

        var cancelled = (await Http.SendAsync($"jobs/{id}/cancel")).Is(HttpStatusCode.OK);
        Assert.Equal(
            ("cancelled", "unknown", "cancelled"), (cancelled.State, cancelled.Verdict, cancelled["result.reason"]));
        var (last, job) = await events.LastAsync();
        Assert.Equal(("done", "cancelled"), (last, job.State));
        await service.Process.LogsAsync($"Job {id} shard 0 has ended");
        (await Http.SendAsync($"jobs/{id}/cancel")).Is(HttpStatusCode.OK);
        (await Http.SendAsync($"jobs/{id}/resume")).IsProblem(HttpStatusCode.Conflict, "cancelled");
    }

    [Fact]
    public async Task A_late_stream_gets_the_present_state_and_the_model()
    {
        await using var events = await Http.WatchAsync((await Http.SolveAsync(Samples.Tiny)).Id);
        var (last, job) = await events.LastAsync();
        Assert.Equal(("done", Samples.TinyModel), (last, job["result.model"]));
    }

    [Fact]
    public async Task Deleting_a_running_job_leaves_nothing_of_it()
    {
        var id = await Http.StartJobAsync(Samples.Endless, "proof=true");
        await Http.UntilAsync(id, job => job.Ticks > 0);
        await using var events = await Http.WatchAsync(id);
        (await Http.CallAsync(HttpMethod.Delete, $"jobs/{id}")).Is(HttpStatusCode.NoContent);
        Assert.Equal("deleted", (await events.LastAsync()).Event);
        await service.Process.LogsAsync($"Job {id} shard 0 has ended");
        Assert.Equal(
            0, await service.Database.QueryAsync<long>($"SELECT count(*) FROM ppsz.chunks WHERE job_id = '{id}'"));
        (await Http.ReadAsync($"jobs/{id}")).IsProblem(HttpStatusCode.NotFound, id);
    }

    [Theory]
    [InlineData("algorithm=general", "Try assist=true.", """{"assist":true}""")]
    [InlineData("algorithm=general&shards=2", "Try assist=true.", """{"assist":true}""")]
    [InlineData("", "looking for a model", null)]
    public async Task A_hopeless_job_has_advice_in_its_progress_and_then_in_its_result(
        string query, string words, string? suggested)
    {
        var id = await Http.StartJobAsync(Samples.Endless, query);
        var running = await Http.UntilAsync(id, job => job["progress.advice"] is not null);
        var cancelled = await Http.SendAsync($"jobs/{id}/cancel");

        Assert.Contains(words, running["progress.advice"]);
        Assert.Equal(suggested, running["progress.suggestion.options"]);
        Assert.Contains(words, cancelled["result.advice"]);
        Assert.Equal((suggested, null), (cancelled["result.suggestion.options"], cancelled["progress.advice"]));
    }

    [Fact]
    public async Task A_paused_job_stands_still_and_resumes_to_the_same_result()
    {
        var sample = Samples.Lasting;
        var id = await Http.StartJobAsync(sample.Dimacs, sample.Query);
        await Http.UntilAsync(id, job => job["progress.estimatedSecondsLeft"] is not null);
        Assert.Equal("paused", (await Http.SendAsync($"jobs/{id}/pause")).State);
        await service.Database.UntilAsync($"SELECT state = 'Stopped' FROM ppsz.shards WHERE job_id = '{id}'");
        var paused = await Http.ReadAsync($"jobs/{id}");
        Assert.Equal(paused.Text, (await Http.ReadAsync($"jobs/{id}?wait=0.5")).Text);
        (await Http.ReadAsync($"jobs/{id}/proof")).IsProblem(HttpStatusCode.Conflict, "paused");

        Assert.Equal(paused.Ticks, (await Http.SendAsync($"jobs/{id}/resume")).Is(HttpStatusCode.OK).Ticks);
        await sample.AssertSolvedAsync(Http, id);
        (await Http.SendAsync($"jobs/{id}/pause")).IsProblem(HttpStatusCode.Conflict, "completed");
    }

    [Theory]
    [InlineData("proof=true")]
    [InlineData("proof=true&shards=3")]
    public async Task A_job_goes_on_past_its_tick_limit_to_the_same_result(string query)
    {
        var sample = new Sample(Samples.Unsatisfiable(170), query);
        var stopped = await Http.SolveAsync(sample.Dimacs, $"{query}&tickLimit={sample.Undisturbed.Ticks / 3}");
        Assert.Equal(
            ("unknown", "tickLimit", "true"), (stopped.Verdict, stopped["result.reason"], stopped["resumable"]));
        (await Http.SendAsync($"jobs/{stopped.Id}/resume")).IsProblem(HttpStatusCode.BadRequest, "larger tickLimit");
        (await Http.SendAsync($"jobs/{stopped.Id}/resume", Api.Body("""{"tickLimit": 1000000000000}"""))).Is(HttpStatusCode.OK);
        await sample.AssertSolvedAsync(Http, stopped.Id);
    }

    [Theory]
    [InlineData("shards=1")]
    [InlineData("shards=3")]
    public async Task A_job_goes_on_past_its_time_limit(string query)
    {
        var first = await Http.SolveAsync(Samples.Endless, $"{query}&timeLimit=0.3");
        Assert.Equal(("completed", "unknown", "timeLimit"), (first.State, first.Verdict, first["result.reason"]));
        Assert.Contains("larger timeLimit", first["result.advice"]);
        (await Http.SendAsync($"jobs/{first.Id}/resume?timeLimit=0.3"))
            .IsProblem(HttpStatusCode.BadRequest, "larger timeLimit");

        var limit = first.Json["workedSeconds"]!.GetValue<double>() + 1;
        var second = await Http.SendAsync($"jobs/{first.Id}/resume?wait=100", Api.Body($"timeLimit={limit}"));
        Assert.Equal("timeLimit", second["result.reason"]);
        Assert.True(second.Json["workedSeconds"]!.GetValue<double>() >= limit - 0.001);
    }

    [Theory]
    [InlineData(true, "proof=true")]
    [InlineData(true, "proof=true&shards=5")]
    [InlineData(false, "shards=4")]
    public async Task A_job_ends_as_the_library_does(bool unsatisfiable, string query)
    {
        var sample = new Sample(unsatisfiable ? Samples.Unsatisfiable(190) : Samples.Satisfiable(220), query);
        Assert.Equal(unsatisfiable ? Verdict.Unsatisfiable : Verdict.Satisfiable, sample.Undisturbed.Verdict);
        await sample.AssertSolvedAsync(Http, await Http.StartJobAsync(sample.Dimacs, query));
    }

    [Theory]
    [InlineData("1 0\n-1 0\n", "", "without proof=true")]
    [InlineData(Samples.Tiny, "proof=true", "Only an unsatisfiable verdict")]
    public async Task A_job_without_a_proof_says_why(string dimacs, string query, string words) =>
        (await Http.ReadAsync($"jobs/{(await Http.SolveAsync(dimacs, query)).Id}/proof"))
            .IsProblem(HttpStatusCode.NotFound, words);

    [Fact]
    public async Task A_cancel_that_is_just_behind_the_completion_loses()
    {
        string id;
        Task<Answer> cancel;
        await using (var hold = await Hold.CommitsAsync(
            service.Database, "UPDATE ON ppsz.jobs", "NEW.name = 'winner' AND NEW.state = 'Completed'"))
        {
            id = await Http.StartJobAsync(Samples.Text(Samples.Unsatisfiable(120)), "name=winner");
            await hold.UntilWaitingAsync(1);
            cancel = Http.SendAsync($"jobs/{id}/cancel");
            await hold.UntilWaitingAsync(2, cancel);
        }

        (await cancel).IsProblem(HttpStatusCode.Conflict, "completed");
        var job = await Http.ReadAsync($"jobs/{id}");
        Assert.Equal(("completed", "unsatisfiable"), (job.State, job.Verdict));
    }

    [Fact]
    public async Task Bounds_are_computed_and_bad_arguments_refused()
    {
        var bounds = await Http.ReadAsync("bounds?k=3&delta=0&n=1000");
        Assert.Equal(2 - (2 * Math.Log(2)), bounds.Json["lambda"]!.GetValue<double>(), 6);
        Assert.Equal(1.3070, bounds.Json["base"]!.GetValue<double>(), 4);
        Assert.Equal("10", bounds["finite.tau"]);
        (await Http.ReadAsync("bounds?k=5000")).IsProblem(HttpStatusCode.BadRequest, "k must be");
        (await Http.ReadAsync("bounds?delta=0,5")).IsProblem(HttpStatusCode.BadRequest, "delta must be");
    }

    [Fact]
    public async Task Unknown_routes_and_methods_are_problems_too()
    {
        (await Http.ReadAsync("jobs/nonsense", "Accept: text/plain")).IsProblem(HttpStatusCode.NotFound, "/swagger");
        (await Http.CallAsync(HttpMethod.Put, "jobs")).IsProblem(HttpStatusCode.MethodNotAllowed, "POST");
    }

    [Fact]
    public async Task Metrics_show_the_queue_the_work_and_the_verdicts()
    {
        await Http.SolveAsync(Samples.Tiny);
        string[] series =
        [
            "ppsz_queue_depth{", "ppsz_queue_wait_seconds_count{", "ppsz_ticks_per_second{", "ppsz_ticks_total{",
            "verdict=\"satisfiable\"",
        ];
        var metrics = await Eventually.ReadAsync(
            () => Http.ReadAsync("/metrics"), answer => answer.Text.Contains(series[^1]));
        Assert.All(series, name => Assert.Contains(name, metrics.Text));
    }
}
