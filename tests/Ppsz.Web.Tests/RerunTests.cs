using System.Collections.Concurrent;

namespace Ppsz.Web.Tests;

/// <summary>New jobs from the formula of an earlier one.</summary>
public sealed class RerunTests(Site site) : PageTest(site)
{
    [Theory]
    [InlineData("algorithm=portfolio", "portfolio")]
    [InlineData("analysis=core", "general")]
    public async Task A_refuted_formula_is_run_again_with_a_proof_and_without_an_upload(string query, string algorithm)
    {
        ConcurrentQueue<string> requests = new();
        Page.Request += (_, request) => requests.Enqueue(request.Url);
        await OpenJobAsync(Formulas.Pigeonhole, $"{query}&name=holes.cnf.gz");
        await Button("with a proof").ClickAsync();

        Assert.Equal("holes.drat", await DownloadNameAsync(Page.GetByText("DRAT proof")));
        Assert.Equal("holes.result.txt", await DownloadNameAsync(Link("Result as text")));
        Assert.Equal("holes.result.json", await DownloadNameAsync(Link("Result as JSON")));
        await Expect(Button("with a proof")).ToHaveCountAsync(0);
        Assert.Equal(algorithm, (await Http.ReadAsync($"jobs/{JobId}"))["options.algorithm"]);
        Assert.DoesNotContain(requests, url => url.EndsWith("/formula", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Assumptions_are_added_and_a_wrong_one_is_marked()
    {
        ExpectFailedRequests("400");
        await OpenJobAsync(Formulas.Car, "seed=5");
        await Link("with assumptions…").ClickAsync();
        await Expect(Field("Assume")).ToBeFocusedAsync();
        await Field("Assume").FillAsync("9");
        await Button("Run").ClickAsync();
        await Expect(Alert).ToContainTextAsync("the formula has 4 variables");
        await Expect(Field("Assume")).ToBeFocusedAsync();

        await Field("Assume").FillAsync("3, 4");
        await Button("Run").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Unsatisfiable");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("[3,4]", "5", "true"), (job["options.assume"], job["options.seed"], job["options.assist"]));
    }

    [Fact]
    public async Task The_form_starts_from_the_job_and_what_is_cleared_is_dropped()
    {
        const string Query = "algorithm=general&heuristic=unit&assume=3&proofFormat=lrat&binaryProof=true&priority=4";
        await OpenJobAsync(Formulas.Car, Query, "/again");
        await Expect(Field("Algorithm")).ToHaveValueAsync("general");
        await Expect(Field("Heuristic")).ToHaveValueAsync("unit");
        await Expect(Field("Assume")).ToHaveValueAsync("3");
        await Field("Assume").ClearAsync();
        await Field("Proof").UncheckAsync();
        await Field("Algorithm").SelectOptionAsync("");
        await Button("Run").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Satisfiable");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("true", "probe", "4"), (job["options.assist"], job["options.heuristic"], job["priority"]));
        Assert.Equal((null, null, null), (job["options.assume"], job["options.proofFormat"], job["proof"]));
    }

    [Fact]
    public async Task Numbers_that_a_double_would_round_are_kept()
    {
        const string Seed = "9007199254740993", Ticks = "9223372036854775807";
        await OpenJobAsync(Formulas.Car, $"seed={Seed}&tickLimit={Ticks}", "/again");
        await Expect(Field("Seed")).ToHaveValueAsync(Seed);
        await Button("Run").ClickAsync();

        await Expect(Region("Details")).ToContainTextAsync($"seed={Seed}");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal((Seed, Ticks), (job["options.seed"], job["options.tickLimit"]));
    }

    [Fact]
    public async Task A_cleared_name_or_tick_limit_is_gone_and_general_runs_unassisted()
    {
        await OpenJobAsync(Formulas.Car, "name=car&tickLimit=999999", "/again");
        await Page.GetByText("More options").ClickAsync();
        await Field("Name").ClearAsync();
        await Field("Tick limit").ClearAsync();
        await Field("Algorithm").SelectOptionAsync("general");
        await Button("Run").ClickAsync();

        await Expect(Region("Model")).ToBeVisibleAsync();
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal((null, null, null), (job["name"], job["options.tickLimit"], job["options.assist"]));
    }

    [Fact]
    public async Task A_projection_outlasts_a_backbone_and_may_be_a_range()
    {
        await OpenJobAsync(Formulas.Example("petersen.cnf"), tab: "/again");
        await Field("Question").SelectOptionAsync("count");
        await Field("Project on").FillAsync("1-6");
        await Button("Run").ClickAsync();
        await Button("Find the backbone").ClickAsync();
        await Expect(Region("Backbone")).ToBeVisibleAsync();
        await Page.ReloadAsync();
        await Button("Count the solutions").ClickAsync();

        await Expect(Tally).ToHaveTextAsync("6 solutions, projected on x1, x2, x3, x4, x5 and x6");
    }

    [Fact]
    public async Task Assumptions_that_no_address_could_hold_survive_a_rerun()
    {
        var assumed = string.Join(',', Enumerable.Range(1, 5000));
        var first = await Http.SubmitAsync($$"""{"dimacs": "p cnf 5001 0\n", "assume": [{{assumed}}]}""", "");
        await OpenAsync($"#/jobs/{first.Id}/again");
        await Field("Question").SelectOptionAsync("count");
        await Button("Run").ClickAsync();

        await Expect(Region("Count").Locator(".tally"))
            .ToHaveTextAsync("2 solutions, assuming x1, x2, x3, x4, x5, x6 and 4,994 more");
        await Expect(Region("Details")).ToContainTextAsync("50,… (5,000 in all)");
    }
}
