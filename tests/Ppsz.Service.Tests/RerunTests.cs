namespace Ppsz.Service.Tests;

[Collection(nameof(SharedService))]
public sealed class RerunTests(SharedService service)
{
    private const string Default = """{"algorithm":"general","assist":true,"heuristic":"probe","timeLimit":3600""";

    private HttpClient Http => service.Http;

    [Theory]
    [InlineData("", "", Default + "}")]
    [InlineData("assume=1", "proof", Default + ""","proof":true,"assume":[1]}""")]
    [InlineData("assume=1&timeLimit=99", "assume=&timeLimit=", Default + "}")]
    [InlineData("proofFormat=lrat", "proof=false", Default + ""","proof":false}""")]
    [InlineData("learners=3", "algorithm=general", """{"algorithm":"general","heuristic":"probe","timeLimit":3600}""")]
    [InlineData("proof&assume=1", "analysis=count", """{"timeLimit":3600,"assume":[1],"analysis":"count"}""")]
    [InlineData("analysis=count&project=1", "algorithm=general&assist", Default + "}")]
    [InlineData("algorithm=ppsz", "tau=2", """{"algorithm":"ppsz","heuristic":"tau","tau":2,"timeLimit":3600}""")]
    public async Task It_keeps_the_options_that_go_with_the_new_ones(string first, string second, string options)
    {
        var source = await Http.SolveAsync(Samples.Tiny, $"name=n&priority=7&{first}");
        var job = (await Http.SendAsync($"jobs/{source.Id}/rerun?wait=100&{second}")).Is(HttpStatusCode.OK);
        Assert.Equal((options, "n", "7", "satisfiable"), (job["options"], job["name"], job["priority"], job.Verdict));
        Assert.Equal($"/api/v1/jobs/{job.Id}", $"{job.Response.Headers.Location}");
        Assert.Equal(source.Text, (await Http.ReadAsync($"jobs/{source.Id}")).Text);
    }

    [Fact]
    public async Task An_empty_name_or_tick_limit_is_removed()
    {
        var source = await Http.SolveAsync(Samples.Tiny, "name=n&tickLimit=999999");
        var job = (await Http.SendAsync($"jobs/{source.Id}/rerun?wait=100&name=&tickLimit=")).Is(HttpStatusCode.OK);
        Assert.Equal((null, Default + "}"), (job["name"], job["options"]));
    }

    [Fact]
    public async Task Its_options_are_checked_against_the_formula_and_a_retry_is_safe()
    {
        var path = $"jobs/{(await Http.SolveAsync(Samples.Tiny)).Id}/rerun";
        (await Http.SendAsync($"{path}?assume=9")).IsProblem(HttpStatusCode.BadRequest, "has 3 variables");
        (await Http.SendAsync($"{path}?resolvents=9")).IsProblem(HttpStatusCode.BadRequest, "does not apply");

        const string Key = "Idempotency-Key: a rerun";
        var job = await Http.SendAsync(path, Api.Body("""{"assume": [3], "wait": 100}"""), Key);
        Assert.Equal("unsatisfiable", job.Verdict);
        Assert.Equal(job.Id, (await Http.SendAsync($"{path}?assume=3", null, Key)).Id);
        (await Http.SendAsync(path, null, Key)).IsProblem(HttpStatusCode.UnprocessableEntity, job.Id);
    }

    [Fact]
    public async Task The_one_stored_formula_lasts_as_long_as_any_job_though_the_others_are_deleted_together()
    {
        List<string> jobs = [(await Http.SolveAsync(Samples.Tiny)).Id];
        while (jobs.Count < 4)
        {
            jobs.Add((await Http.SendAsync($"jobs/{jobs[0]}/rerun?wait=100")).Id);
        }

        var upload =
            await service.Database.QueryAsync<string>($"SELECT upload->>'id' FROM ppsz.jobs WHERE id = '{jobs[0]}'");
        var copies = $"SELECT count(*) FROM ppsz.chunks WHERE blob_id = '{upload}'";

        // The job that has the formula goes last, when those to which it could hand it are on their way out.
        var hold = await Hold.CommitsAsync(service.Database, "DELETE ON ppsz.jobs");
        Assert.All(
            await hold.RaceAsync(() => DeleteAsync(jobs[1]), () => DeleteAsync(jobs[2]), () => DeleteAsync(jobs[0])),
            deletion => deletion.Is(HttpStatusCode.NoContent));
        Assert.Equal(1, await service.Database.QueryAsync<long>(copies));

        var last = await Http.SendAsync($"jobs/{jobs[3]}/rerun?wait=100");
        Assert.Equal(Samples.TinyModel, last["result.model"]);
        (await DeleteAsync(jobs[3])).Is(HttpStatusCode.NoContent);
        (await DeleteAsync(last.Id)).Is(HttpStatusCode.NoContent);
        Assert.Equal(0, await service.Database.QueryAsync<long>(copies));
    }

    [Fact]
    public async Task A_rerun_that_is_just_ahead_of_the_deletion_of_its_job_has_the_formula()
    {
        var id = (await Http.SolveAsync(Samples.Tiny)).Id;
        var hold = await Hold.CommitsAsync(service.Database, "INSERT ON ppsz.jobs");
        var answers = await hold.RaceAsync(() => Http.SendAsync($"jobs/{id}/rerun"), () => DeleteAsync(id));
        answers[1].Is(HttpStatusCode.NoContent);
        Assert.Equal(Samples.Tiny, (await Http.ReadAsync($"jobs/{answers[0].Id}/formula")).Text);
    }

    [Fact]
    public async Task A_rerun_that_is_just_behind_the_deletion_of_its_job_is_refused()
    {
        var id = (await Http.SolveAsync(Samples.Tiny)).Id;
        var hold = await Hold.CommitsAsync(service.Database, "DELETE ON ppsz.jobs");
        var answers = await hold.RaceAsync(() => DeleteAsync(id), () => Http.SendAsync($"jobs/{id}/rerun"));
        answers[0].Is(HttpStatusCode.NoContent);
        Assert.True(answers[1].Status is HttpStatusCode.NotFound or HttpStatusCode.Conflict, $"{answers[1]}");
    }

    private Task<Answer> DeleteAsync(string id) => Http.CallAsync(HttpMethod.Delete, $"jobs/{id}");
}
