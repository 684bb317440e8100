using System.Text;
using System.Text.Json.Nodes;
using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Web.Tests;

public sealed class JobTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task A_running_job_is_drawn_live_and_can_be_paused_resumed_and_cancelled()
    {
        await OpenJobAsync(Samples.Endless, "algorithm=general");
        await Expect(Status).ToHaveTextAsync("Running");
        await Expect(Region("Share of the work").Locator("strong")).ToHaveTextAsync(["Lead", "Instances"]);
        await Expect(Region("Instances").GetByRole(AriaRole.Listitem).Nth(1)).ToContainTextAsync("assignment");
        await Expect(Page.Locator(".figures")).ToContainTextAsync("Explored");
        await Region("Work over time").Locator("canvas").First.HoverAsync();

        await Button("Pause").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Paused");
        await Expect(Button("Resume")).ToBeEnabledAsync();
        var started = (await Http.ReadAsync($"jobs/{JobId}"))["progress.instances.started"];
        await Expect(Region("Share of the work")).ToContainTextAsync($"{started} of 1,501 started");

        await Page.ReloadAsync();
        await Expect(Region("Work over time").Locator("canvas")).ToBeVisibleAsync();
        var lanes = await Region("Share of the work").TextContentAsync();
        await Button("Resume").ClickAsync();
        await Expect(Region("Share of the work")).Not.ToHaveTextAsync(lanes!);

        await Button("Cancel").ClickAsync();
        await Button("Keep it").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Running");
        await Button("Cancel").ClickAsync();
        await Button("Cancel the job").ClickAsync();
        await Expect(Region("Outcome")).ToContainTextAsync("the job was cancelled");
        await Expect(Button("Pause")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task The_figures_are_those_of_the_search_that_does_the_work()
    {
        var figures = Page.Locator(".figures dt");
        await OpenJobAsync(Samples.Pigeons, "tickLimit=1e8&wait=100");
        await Expect(figures).ToHaveTextAsync(["Conflicts", "Learned clauses", "Variables left", "Worked", "Ticks"]);

        await OpenJobAsync(Samples.Endless, "tickLimit=2e8&wait=100");
        await Expect(figures).ToHaveTextAsync(["Broken clauses", "Worked", "Ticks"]);

        await OpenJobAsync(Samples.Text(Samples.Unsatisfiable(380)), "tickLimit=1e8&wait=100");
        await Expect(figures).ToHaveTextAsync(["Explored", "Time left", "Worked", "Ticks"]);
    }

    [Theory]
    [InlineData("algorithm=general&proof=true", "true")]
    [InlineData("algorithm=ppz&seed=3", null)]
    public async Task A_hopeless_run_offers_to_start_again_with_assistance(string query, string? proof)
    {
        await OpenJobAsync(Samples.Endless, $"{query}&assume=7&timeLimit=999&name=hard");
        var first = JobId;
        await Button("Start again with clause learning").ClickAsync();

        await Expect(Page.Locator(".lede")).ToContainTextAsync("general, assisted");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.NotEqual(first, job.Id);
        Assert.Equal(
            ("hard", "[7]", "999", proof),
            (job["name"], job["options.assume"], job["options.timeLimit"], job["options.proof"]));
    }

    [Fact]
    public async Task A_job_goes_on_past_its_limit()
    {
        ExpectFailedRequests("400");
        await OpenJobAsync(Samples.Text(Samples.Unsatisfiable(150)), "tickLimit=1000");
        await Expect(Region("Outcome")).ToContainTextAsync("the tick limit ran out");
        await Expect(Region("Outcome")).ToContainTextAsync("allow a larger tick limit");

        await Field("Tick limit").FillAsync("5");
        await Button("Resume").ClickAsync();
        await Expect(Alert).ToContainTextAsync("larger tick limit");

        await Field("Tick limit").ClearAsync();
        await Button("Resume").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Unsatisfiable");
        await Expect(Region("Outcome")).ToContainTextAsync("Shown by the lead");
    }

    [Fact]
    public async Task The_result_the_formula_and_a_valid_proof_can_be_downloaded()
    {
        var formula = Samples.Unsatisfiable(60);
        await OpenJobAsync(Samples.Text(formula), "proof=true");

        Assert.Contains("s UNSATISFIABLE", await DownloadAsync(Page.GetByText("Result as text")));
        var result = JsonNode.Parse(await DownloadAsync(Page.GetByText("Result as JSON")));
        Assert.Equal("unsatisfiable", $"{result!["verdict"]}");
        Assert.Equal(Samples.Text(formula), await DownloadAsync(Link("Formula")));
        var proof = await DownloadAsync(Page.GetByText("DRAT proof"));
        Assert.True(ProofChecker.Check(formula, new MemoryStream(Encoding.ASCII.GetBytes(proof))).IsVerified);
    }

    [Fact]
    public async Task A_deleted_job_is_gone_from_the_list_and_from_its_link()
    {
        ExpectFailedRequests("404");
        await OpenJobAsync(Samples.Tiny, "wait=60");
        var id = JobId;
        await Button("Delete").ClickAsync();
        await Button("Delete the job").ClickAsync();
        await Expect(Page.GetByText("There are no jobs yet.")).ToBeVisibleAsync();

        await OpenAsync($"#/jobs/{id}");
        await Expect(Alert).ToHaveTextAsync((await Http.ReadAsync($"jobs/{id}")).Is(HttpStatusCode.NotFound)["detail"]!);
    }

    [Fact]
    public async Task A_job_that_is_deleted_elsewhere_says_so()
    {
        ExpectFailedRequests("404");
        await OpenJobAsync(Samples.Endless);
        await Expect(Status).ToHaveTextAsync("Running");

        await Http.CallAsync(HttpMethod.Delete, $"jobs/{JobId}");

        await Expect(Status).ToHaveTextAsync("Deleted");
        await Expect(Button("Pause")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task The_list_has_pages_and_a_filter_that_survive_back_and_reload()
    {
        var stopped = await Http.StartJobAsync(Samples.Endless, "name=stopped");
        await Http.SendAsync($"jobs/{stopped}/cancel");
        for (var number = 1; number <= 21; number++)
        {
            await Http.StartJobAsync(Samples.Tiny, $"name=tiny{number}");
        }

        var names = Rows.GetByRole(AriaRole.Link);
        await OpenAsync("#/jobs");
        await Expect(names).ToHaveTextAsync(Enumerable.Range(2, 20).Reverse().Select(number => $"tiny{number}"));
        await Link("Older").ClickAsync();
        await Link("tiny1").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("tiny1");
        await Page.GoBackAsync();
        await Page.ReloadAsync();
        await Expect(names).ToHaveTextAsync(["tiny1", "stopped"]);
        await Expect(Link("Older")).ToBeHiddenAsync();
        await Link("Newer").ClickAsync();
        await Expect(names).ToHaveCountAsync(20);

        await Link("Cancelled").ClickAsync();
        await Expect(names).ToHaveTextAsync(["stopped"]);
        await Http.CallAsync(HttpMethod.Delete, $"jobs/{stopped}");
        await Expect(Page.GetByText("No job is cancelled.")).ToBeVisibleAsync();
    }
}
