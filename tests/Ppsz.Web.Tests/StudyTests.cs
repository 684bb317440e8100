namespace Ppsz.Web.Tests;

public sealed class StudyTests(Site site) : PageTest(site)
{
    private ILocator Steps => Page.Locator(".steps li");

    private ILocator Story => Page.Locator(".story");

    [Fact]
    public async Task Modify_is_stepped_through_with_forced_and_guessed_variables_marked()
    {
        await OpenJobAsync(Formulas.Frozen, "wait=60", "/modify");
        await Button("To the end").ClickAsync();
        await Expect(Story).ToContainTextAsync("this run found a solution");

        await Field("Guesses").SelectOptionAsync("given");
        await Field("Heuristic").SelectOptionAsync("unit");
        await Field("First variables").FillAsync("1,2,3,4");
        await Field("Bits").FillAsync("1101");
        await Button("Run").ClickAsync();
        await Field("Step").PressAsync("ArrowRight");
        await Expect(Story).ToContainTextAsync("x1 is guessed to be true");
        await Button("Forward").ClickAsync();
        await Button("Forward").ClickAsync();
        await Expect(Story).ToContainTextAsync("x3 is forced to be true");
        await Expect(Story.Locator("s")).ToHaveTextAsync(["¬x1", "¬x2"]);
        await Expect(Steps).ToHaveTextAsync(["x1 = 1guessed", "x2 = 1guessed", "x3 = 1forced", "x4open"]);
        await Button("Back").ClickAsync();
        await Expect(Steps.Nth(2)).ToHaveClassAsync("open");

        await Field("Bits").FillAsync("0000");
        await Button("Run").ClickAsync();
        await Button("To the end").ClickAsync();
        await Expect(Story).ToContainTextAsync("The run fails");
        Assert.Single((await Http.ReadAsync("jobs")).Json["items"]!.AsArray());
    }

    [Theory]
    [InlineData(Formulas.Frozen, "4,1,2,3")]
    [InlineData(Samples.Tiny, "1,2,3")]
    public async Task The_bits_of_a_successful_run_give_that_run(string formula, string order)
    {
        var run = await Http.SolveAsync(formula, $"analysis=encode&heuristic=unit&order={order}");
        await OpenAsync($"#/jobs/{run.Id}/modify");
        await Expect(Field("Step")).ToBeVisibleAsync();
        await Field("Guesses").SelectOptionAsync("given");
        await Field("Heuristic").SelectOptionAsync("unit");
        await Field("First variables").FillAsync(order);
        await Field("Bits").FillAsync(run["result.analysis.bits"]!);
        await Button("Run").ClickAsync();
        await Button("To the end").ClickAsync();
        await Expect(Story).ToContainTextAsync("this run found a solution");
    }

    [Fact]
    public async Task Steps_trees_and_the_text_result_have_the_names()
    {
        await OpenJobAsync(Formulas.Car, "wait=60");
        Assert.Contains("ENGINE", await DownloadAsync(Link("Result as text")));

        await Link("PPSZ step by step").ClickAsync();
        await Expect(Field("Step")).ToBeVisibleAsync();
        await Field("First variables").FillAsync("1,2");
        await Button("Run").ClickAsync();
        await Steps.Nth(1).GetByText("<b>RADIO</b>").ClickAsync();
        await Expect(Story).ToContainTextAsync("<b>RADIO</b> (x2) is forced");
        await Expect(Story).ToContainTextAsync("(¬ENGINE ∨ <b>RADIO</b>)");

        await Link("Frozen tree").ClickAsync();
        await Expect(Page.Locator(".vertex").First).ToHaveTextAsync("ENGINE = 1(ENGINE)");
    }

    [Theory]
    [InlineData("**/rerun", "POST")]
    [InlineData("**/jobs/*?wait=*", "GET")]
    public async Task A_reload_leaves_no_stray_job(string address, string method)
    {
        await OpenJobAsync(Formulas.Frozen, "wait=60");
        var held = await HoldAnswerAsync(address, method);
        await Link("Frozen tree").ClickAsync();
        await held;
        await Page.ReloadAsync();

        await Expect(Page.Locator(".tree")).ToBeVisibleAsync();
        await Eventually.ReadAsync(CountJobsAsync, jobs => jobs == 1);
    }

    [Fact]
    public async Task A_comparison_is_short_by_default_outlasts_a_change_of_tab_and_can_be_cancelled()
    {
        await OpenJobAsync(Samples.Endless, "tickLimit=1&wait=60", "/compare");
        foreach (var algorithm in new[] { "general", "portfolio", "ppsz", "ppz" })
        {
            await Field(algorithm).UncheckAsync();
        }

        await Field("Seconds for each").ClearAsync();
        await Button("Compare").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(1);
        Assert.Equal("5", (await Http.ReadAsync("jobs"))["items.0.options.timeLimit"]);

        await Field("Seconds for each").FillAsync("999");
        await Button("Compare").ClickAsync();
        await Eventually.ReadAsync(CountJobsAsync, jobs => jobs == 3);
        await Expect(Button("Compare")).ToBeEnabledAsync();
        await Link("Overview").ClickAsync();
        await Expect(Region("Details")).ToBeVisibleAsync();
        await Link("Compare").ClickAsync();
        await Button("Cancel the runs").ClickAsync();
        await Expect(Rows.Locator(".badge")).ToHaveTextAsync("Cancelled");
    }

    [Fact]
    public async Task A_frozen_variable_has_a_tree_and_a_liquid_one_says_why_it_has_none()
    {
        await OpenJobAsync(Formulas.Frozen, "wait=60", "/tree");
        await Expect(Region("Frozen tree")).ToContainTextAsync("3 frozen and 1 liquid");

        await Field("Variable").SelectOptionAsync("3");
        await Field("Depth").FillAsync("1");
        await Button("Draw").ClickAsync();
        await Expect(Page.Locator(".vertex")).ToHaveTextAsync(["x3 = 1(¬x1 ∨ ¬x2 ∨ x3)", "x1 = 1", "x2 = 1"]);
        Assert.StartsWith("digraph", await DownloadAsync(Button("Graphviz file")));

        await Field("Variable").SelectOptionAsync("4");
        await Button("Draw").ClickAsync();
        await Expect(Region("Frozen tree")).ToContainTextAsync("x4 is liquid");
    }

    [Fact]
    public async Task A_study_keeps_the_assumptions_of_its_job()
    {
        await OpenJobAsync(Formulas.Frozen, "wait=60&assume=-1", "/modify");
        await Field("Guesses").SelectOptionAsync("solution");
        await Button("Run").ClickAsync();
        await Expect(Region("PPSZ step by step")).ToContainTextAsync("unsatisfiable under ¬x1, so no run reaches");

        await Link("Frozen tree").ClickAsync();
        await Expect(Region("Frozen tree")).ToContainTextAsync("unsatisfiable under ¬x1, so no variable is frozen");
    }

    [Fact]
    public async Task Algorithms_are_compared_on_one_formula_and_the_comparison_has_a_link()
    {
        await OpenJobAsync(Formulas.Frozen, "wait=60", "/compare");
        await Field("schoening").UncheckAsync();
        await Field("unique").CheckAsync();
        await Button("Compare").ClickAsync();
        await Expect(Rows.GetByText("Satisfiable", new() { Exact = true })).ToHaveCountAsync(5);

        await Page.ReloadAsync();

        var runs = (await Http.ReadAsync("jobs?limit=5")).Json["items"]!.AsArray().Reverse()
            .Select(job => (Name: $"{job!["options"]!["algorithm"]}", Ticks: (long)job["result"]!["ticks"]!)).ToList();
        Assert.Equal(["general", "portfolio", "unique", "ppsz", "ppz"], runs.Select(run => run.Name));
        var ranked = runs.OrderBy(run => run.Ticks).ToList();
        await Expect(Rows.GetByRole(AriaRole.Link)).ToHaveTextAsync(ranked.Select(run => run.Name));
        await Expect(Rows.Locator("[data-title=Ticks]")).ToHaveTextAsync(ranked.Select(run => $"{run.Ticks:N0}"));
    }
}
