namespace Ppsz.Web.Tests;

/// <summary>Answers that are slow, lost or failures, and changes that another tab makes.</summary>
public sealed class RequestTests(Site site) : PageTest(site)
{
    [Theory]
    [InlineData(Samples.Tiny, 1)]
    [InlineData(Formulas.Frozen, 2)]
    public async Task A_retry_after_a_lost_answer_makes_a_job_only_for_another_formula(string second, int jobs)
    {
        ExpectFailedRequests("net::ERR_", "422");
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        await LoseNextAnswerAsync("*/api/v1/jobs");
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToContainTextAsync("The service did not answer");

        await FormulaText.FillAsync(second);
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Satisfiable");
        Assert.Equal(jobs, await CountJobsAsync());

        await Link("Solve").ClickAsync();
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Satisfiable");
        Assert.Equal(jobs + 1, await CountJobsAsync());
    }

    [Fact]
    public async Task A_second_click_before_the_job_is_shown_makes_no_second_job()
    {
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        var held = await HoldAnswerAsync("**/api/v1/jobs/*", "GET");
        await Button("Solve").ClickAsync();
        var release = await held;
        await Button("Solve").ClickAsync(new() { Force = true });
        await release();

        await Expect(Status).ToHaveTextAsync("Satisfiable");
        Assert.Equal(1, await CountJobsAsync());
    }

    [Fact]
    public async Task An_upload_shows_its_progress_and_leaves_a_user_who_moved_on_alone()
    {
        TaskCompletionSource<IRoute> sent = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        await Page.RouteAsync("**/api/v1/jobs", sent.SetResult);
        await Button("Solve").ClickAsync();
        await Link("Sets").ClickAsync();
        await Expect(Field("Sending the formula")).ToBeVisibleAsync();

        await (await sent.Task).ContinueAsync();

        await Expect(Link("Open it")).ToBeVisibleAsync();
        await Expect(Heading).ToHaveTextAsync("Sets");
        await Link("Open it").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Satisfiable");
    }

    [Fact]
    public async Task The_list_goes_on_after_a_failure_of_the_service()
    {
        ExpectFailedRequests("500");
        var warning = Page.GetByText("This may be out of date");
        await Page.RouteAsync("**/api/v1/jobs?*", route => route.FulfillAsync(new() { Status = 500 }));
        await OpenAsync("#/jobs");
        await Expect(warning).ToBeVisibleAsync();

        await Http.SolveAsync(Samples.Tiny);
        await Page.UnrouteAllAsync();
        await Expect(Rows).ToHaveCountAsync(1);
        await Expect(warning).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_second_tab_follows_a_finished_job_that_is_resumed_and_deleted()
    {
        ExpectFailedRequests("404");
        await OpenJobAsync(Formulas.Pigeonhole, "tickLimit=1&wait=60");
        var other = Expect((await OpenSecondTabAsync()).GetByRole(AriaRole.Status, new() { Name = "Status" }));
        await other.ToHaveTextAsync("Tick limit");

        await Field("Tick limit").FillAsync("1000000000000");
        await Button("Resume").ClickAsync();
        await other.ToHaveTextAsync("Unsatisfiable");
        await Button("Delete").ClickAsync();
        await Button("Delete the job").ClickAsync();
        await other.ToHaveTextAsync("Deleted");
    }

    /// <summary>The browser's own request arrives, and the connection seems to break before its answer.</summary>
    private async Task LoseNextAnswerAsync(string address)
    {
        var browser = await Page.Context.NewCDPSessionAsync(Page);
        browser.Event("Fetch.requestPaused").OnEvent += async (_, paused) =>
        {
            var id = paused!.Value.GetProperty("requestId").GetString()!;
            await browser.SendAsync("Fetch.failRequest", new() { ["requestId"] = id, ["errorReason"] = "Failed" });
            await browser.SendAsync("Fetch.disable");
        };
        var pattern = new { urlPattern = address, requestStage = "Response" };
        await browser.SendAsync("Fetch.enable", new() { ["patterns"] = new[] { pattern } });
    }
}
