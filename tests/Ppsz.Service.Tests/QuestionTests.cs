using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Tests;

/// <summary>Failed assumptions, cores, listings, queries and names over HTTP.</summary>
[Collection(nameof(SharedService))]
public sealed class QuestionTests(SharedService service, TestCluster cluster)
{
    private const string Incremental = "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n-2 0\na 0\n";

    private HttpClient Http => service.Http;

    [Theory]
    [InlineData("")]
    [InlineData("&shards=3&algorithm=general")]
    public async Task A_refutation_under_assumptions_names_those_that_failed(string more) => Assert.Equal(
        "[1,-3]",
        (await Http.SolveAsync(
            "p cnf 5 3\n-1 2 0\n-2 3 0\n4 5 0\n", $"assume=1,-4,-3{more}"))["result.failedAssumptions"]);

    [Fact]
    public async Task A_sharded_job_goes_on_shrinking_the_failed_assumptions_that_a_limit_left()
    {
        const string Query = "shards=2&algorithm=general&assume=1,2,3,4,5,6,7,8,9,10,11,12";
        var dimacs = Samples.Text(RandomFormulas.Uniform(150, 600, 3, seed: 1));
        var whole = await Http.SolveAsync(dimacs, Query);
        var cut = await Http.SolveAsync(dimacs, $"{Query}&tickLimit={whole.Ticks / 2}");
        Assert.Equal(("unsatisfiable", "tickLimit", "true"), (cut.Verdict, cut["result.reason"], cut["resumable"]));
        Assert.NotEqual(whole["result.failedAssumptions"], cut["result.failedAssumptions"]);
        Assert.Equal(whole["result"], (await Http.SendAsync($"jobs/{cut.Id}/resume?tickLimit=&wait=100"))["result"]);
    }

    /// <summary>In the test above one shard refutes the formula alone. Here each has closed a share.</summary>
    [Fact]
    public void A_resume_reopens_only_the_closed_shard_that_was_still_shrinking()
    {
        var job = Node.NewJob(shards: 2);
        job.Open();
        job.Shards[0].Report = new(20, Closed: true) { FailedAssumptions = [1, 2], Reason = StopReason.TickLimit };
        job.Shards[1].Report = new(10, Closed: true);
        job.EndTurn(job.Shards[0]);
        Assert.Equal((Verdict.Unsatisfiable, true), (job.Result!.Verdict, job.StoppedAtLimit));

        job.Resume(job.Options);
        Assert.False(job.IsFinished);
        Assert.Equal([ShardState.Waiting, ShardState.Stopped], job.Shards.Select(shard => shard.State));
    }

    [Fact]
    public async Task A_core_that_a_limit_cuts_short_keeps_its_verdict_and_can_go_on()
    {
        var dimacs = Samples.Text(RandomFormulas.Uniform(60, 340, 3, seed: 1));
        var whole = await Http.SolveAsync(dimacs, "analysis=core");
        var cut = await Http.SolveAsync(dimacs, $"analysis=core&tickLimit={whole.Ticks / 2}");
        Assert.Equal(
            ("unsatisfiable", "tickLimit", "false"),
            (cut.Verdict, cut["result.reason"], cut["result.analysis.minimal"]));
        var resumed = await Http.SendAsync($"jobs/{cut.Id}/resume?tickLimit={2 * whole.Ticks}&wait=100");
        Assert.Equal((whole["result"], "true"), (resumed["result"], resumed["result.analysis.minimal"]));

        var late = await Http.SolveInStepsAsync(Samples.Text(Samples.Unsatisfiable(180)), "analysis=core");
        Assert.Equal(("unsatisfiable", "timeLimit"), (late.Verdict, late["result.reason"]));
        Assert.NotEmpty(late.Json["result"]!["analysis"]!["clauses"]!.AsArray());
    }

    [Fact]
    public async Task All_solutions_can_be_downloaded_also_after_a_stop()
    {
        var job = await Http.SolveAsync("c ind 1 0\np cnf 18 1\n1 2 0\n", "analysis=solutions");
        Assert.Equal(
            ["v -1 0", "v 1 0"],
            (await LinesAsync(Http, $"jobs/{job.Id}/solutions")).Order(StringComparer.Ordinal));

        job = await Http.SolveAsync("p cnf 18 1\n1 2 0\n", "analysis=solutions&limit=0&tickLimit=20000000");
        Assert.Equal(job["result.analysis.listed"], $"{(await LinesAsync(Http, $"jobs/{job.Id}/solutions")).Length}");
        job = await Http.SendAsync($"jobs/{job.Id}/resume?tickLimit=1e9&wait=100");
        var lines = await LinesAsync(Http, $"jobs/{job.Id}/solutions");
        Assert.Equal(
            (3 << 16, 3 << 16, "true"), (lines.Length, lines.Distinct().Count(), job["result.analysis.truncated"]));
        (await Http.ReadAsync($"jobs/{job.Id}/answers")).IsProblem(HttpStatusCode.NotFound, "no queries");
    }

    [Fact]
    public async Task Each_query_is_answered_in_the_result_and_as_text()
    {
        var job = await Http.SolveAsync(Incremental);
        Assert.Equal(("3", "satisfiable"), (job["formula.queries"], job.Verdict));
        Assert.Equal(("[-1,2]", "[-1,-2]"), (job["result.queries.0.model"], job["result.queries.1.failedAssumptions"]));
        var answers = (await Http.ReadAsync($"jobs/{job.Id}/answers")).Text;
        Assert.Equal(
            "s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\nc failed assumptions: -1 -2 0\ns SATISFIABLE\nv 1 -2 0\n",
            answers);
        Assert.StartsWith(answers, (await Http.ReadAsync($"jobs/{job.Id}/result", "Accept: text/plain")).Text);
        (await Http.ReadAsync($"jobs/{job.Id}/solutions")).IsProblem(HttpStatusCode.NotFound, "analysis=solutions");
        (await Http.SubmitAsync(Incremental, "proof=true")).IsProblem(HttpStatusCode.BadRequest, "incremental");
    }

    [Fact]
    public async Task A_text_download_says_what_was_assumed_and_projected_with_the_names()
    {
        var job = await Http.SolveAsync(
            "c 1 Car\nc 3 Öl\np cnf 3 1\n1 2 0\n", "analysis=solutions&assume=-3&project=1,2");
        foreach (var route in new[] { "result", "solutions?comments=true" })
        {
            Assert.Contains(
                "c assumptions: -3 (Öl)\nc projection: 1 (Car) 2\n",
                (await Http.ReadAsync($"jobs/{job.Id}/{route}", "Accept: text/plain")).Text);
        }
    }

    [Fact]
    public async Task Names_are_served_as_data()
    {
        var job = await Http.SolveAsync($"c 2 <b>\"x\"\n{Samples.Tiny}");
        var names = await Http.ReadAsync($"jobs/{job.Id}/names");
        Assert.Equal(("true", "<b>\"x\""), (job["formula.hasNames"], $"{names.Json["2"]}"));
    }

    [Fact]
    public async Task The_operator_s_limits_bound_a_listing_and_a_cache()
    {
        await using var small = await cluster.StartAsync(
            "Ppsz__Limits__MaxListingBytes=20", "Ppsz__Limits__MaxJobMemoryBytes=40000000");
        var job = await small.Http.SolveAsync("p cnf 99 0\n", "analysis=solutions&limit=0");
        Assert.Equal(("completed", "sizeLimit"), (job.State, job["result.reason"]));
        Assert.Equal(
            job["result.analysis.listed"], $"{(await LinesAsync(small.Http, $"jobs/{job.Id}/solutions")).Length}");

        job = await small.Http.SolveAsync(Incremental);
        Assert.Equal("s SATISFIABLE", (await LinesAsync(small.Http, $"jobs/{job.Id}/answers"))[^1]);

        job = await small.Http.SolveAsync(Samples.Tiny, "analysis=count");
        Assert.InRange((long)job.Json["options"]!["cacheBytes"]!, 1, 10_000_000);
        (await small.Http.SubmitAsync(Samples.Tiny, "analysis=count&cacheBytes=3e7"))
            .IsOverLimit(HttpStatusCode.BadRequest, "MaxJobMemoryBytes");
    }

    private static async Task<string[]> LinesAsync(HttpClient http, string path) =>
        (await http.ReadAsync(path)).Is(HttpStatusCode.OK).Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
