namespace Ppsz.Web.Tests;

/// <summary>The questions that follow a verdict, and the tables that answer them.</summary>
public sealed class AnswerTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task The_form_counts_on_a_projection_and_shows_what_the_count_ignored()
    {
        await OpenAsync();
        await FormulaText.FillAsync("p cnf 4 1\nc p weight 1 0.3 0\n1 2 0\n");
        await Field("Proof").CheckAsync();
        await Expect(Field("Project on")).ToBeHiddenAsync();
        await Field("Question").SelectOptionAsync("count");
        await Expect(Field("Algorithm")).ToBeHiddenAsync();
        await Field("Project on").FillAsync("1,2");
        await Button("Solve").ClickAsync();

        await Expect(Region("Count").Locator(".tally")).ToHaveTextAsync("3 solutions, projected on x1 and x2");
        await Expect(Region("Count")).ToContainTextAsync("told apart by 2 variables");
        var warning = (await Http.ReadAsync($"jobs/{JobId}"))["result.warnings.0"]!;
        await Expect(Region("Outcome")).ToContainTextAsync(warning);
    }

    [Fact]
    public async Task A_large_count_keeps_all_its_digits()
    {
        await OpenJobAsync("p cnf 64 0\n", "analysis=count");
        await Expect(Region("Count")).ToContainTextAsync("18,446,744,073,709,551,616 solutions");

        await OpenJobAsync("p cnf 100 0\n", "analysis=count");
        await Expect(Region("Count").Locator("sup")).ToHaveTextAsync("30");
        await Expect(Field("All digits")).ToHaveTextAsync("1267650600228229401496703205376");
    }

    [Fact]
    public async Task A_finished_job_leads_to_its_backbone_and_its_solutions_with_names_as_text()
    {
        await OpenJobAsync(Formulas.Car, "assume=4");
        await ExpectRowsAsync("Model", "1ENGINEtrue", "2<b>RADIO</b>true", "3TRAILERfalse", "4ROOFtrue");
        await Button("Count the solutions").ClickAsync();
        await Expect(Region("Count").Locator(".tally")).ToHaveTextAsync("1 solution, assuming ROOF");

        await OpenJobAsync(Formulas.Car);
        await Button("Find the backbone").ClickAsync();
        await ExpectRowsAsync("Backbone", "1ENGINEtrue", "2<b>RADIO</b>true", "3TRAILERfalse", "4ROOFvaries");

        await Button("List the solutions").ClickAsync();
        await Expect(Region("Solutions").Locator("th")).ToHaveTextAsync(["Variable", "Name", "#1", "#2"]);
        var lines = (await DownloadAsync(Link("All listed solutions"))).TrimEnd().Split('\n');
        Assert.Equal(["v 1 2 -3 -4 0", "v 1 2 -3 4 0"], lines.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Solutions_have_pages_of_their_own_and_a_cut_list_says_so()
    {
        await OpenJobAsync("p cnf 30 0\n", "analysis=solutions&limit=12&project=9,3,20,7&wait=60");
        await Expect(Region("Solutions")).ToContainTextAsync("At least 13 solutions");
        await Button("Next solutions").ClickAsync();

        var solutions = (await Http.ReadAsync($"jobs/{JobId}")).Json["result"]!["analysis"]!["solutions"]!;
        string Value(int solution, int place) => (int)solutions[solution]![place]! > 0 ? "true" : "false";
        await ExpectRowsAsync("Solutions", [.. Enumerable.Range(0, 4).Select(place =>
            $"{Math.Abs((int)solutions[0]![place]!)}{Value(10, place)}{Value(11, place)}")]);
    }

    [Fact]
    public async Task A_long_table_is_paged_and_filtered_by_name()
    {
        var names = string.Concat(Enumerable.Range(1, 5000).Select(variable => $"c {variable} Option_{variable}_\n"));
        await OpenJobAsync(names + Formulas.Alternating(5000), "analysis=backbone");
        await Expect(Rows).ToHaveCountAsync(20);

        await Field("Filter by name").FillAsync("option_499");
        await Expect(Rows).ToHaveCountAsync(11);
        await Field("Show").SelectOptionAsync("frozen to false");
        await Expect(Rows).ToHaveCountAsync(5);
        await Field("Find variable").FillAsync("4321");
        await Expect(Page.Locator("tr[aria-current]")).ToHaveTextAsync("4321Option_4321_true");
    }

    [Fact]
    public async Task Failed_assumptions_lead_to_a_core()
    {
        await OpenJobAsync(Formulas.Car, "assume=4,3");
        await ExpectRowsAsync("Failed assumptions", "3TRAILERtrue");

        await Button("Find an unsatisfiable core").ClickAsync();
        await ExpectRowsAsync(
            "Unsatisfiable core", "11 ENGINE", "3-1 ¬ENGINE2 <b>RADIO</b>", "4-2 ¬<b>RADIO</b>-3 ¬TRAILER");
        await Expect(Region("Unsatisfiable core")).ToContainTextAsync("The core is minimal");

        await OpenJobAsync("p cnf 2 2\n1 0\n-1 0\n", "assume=2");
        await Expect(Region("Failed assumptions")).ToContainTextAsync("unsatisfiable without any assumption");
    }

    [Fact]
    public async Task A_core_that_a_limit_cut_short_can_be_shrunk_further()
    {
        await OpenJobAsync(Formulas.Pigeonhole, "analysis=core&tickLimit=200000");
        await Expect(Region("Outcome")).ToContainTextAsync("the tick limit ran out before the core was shrunk");
        await Expect(Region("Unsatisfiable core")).ToContainTextAsync("may not be needed");

        await Field("Tick limit").FillAsync("1000000000000");
        await Button("Resume").ClickAsync();
        await Expect(Region("Unsatisfiable core")).ToContainTextAsync("The core is minimal");
    }

    [Fact]
    public async Task Every_query_of_an_incremental_formula_has_its_answer()
    {
        var queries = string.Concat(Enumerable.Repeat("a 1 0\na 1 -2 0\n", 1500));
        await OpenAsync();

        // FillAsync types line by line, and the browser lays the text out after each.
        await FormulaText.EvaluateAsync(
            "(field, text) => { field.value = text; field.dispatchEvent(new Event('input', { bubbles: true })); }",
            $"p inccnf\n-1 2 0\n{queries}");
        await Button("Solve").ClickAsync();

        await Expect(Region("Outcome")).ToContainTextAsync("The last query is unsatisfiable");
        await Expect(Region("Queries")).ToContainTextAsync("1,500 satisfiable and 1,500 unsatisfiable");
        await Expect(Rows).ToHaveCountAsync(20);
        await Expect(Rows.Nth(1)).ToHaveTextAsync("2Unsatisfiable1-2");
        await Expect(Button("Find an unsatisfiable core")).ToHaveCountAsync(0);
        await Field("Find query").FillAsync("2999");
        await Page.Locator("tr[aria-current]").GetByText("Show model").ClickAsync();
        await Expect(Region("Model of query 2,999").GetByRole(AriaRole.Listitem)).ToHaveTextAsync(["1", "2"]);
        Assert.Equal((await Http.ReadAsync($"jobs/{JobId}/answers")).Text, await DownloadAsync(Link("All answers")));
    }

    [Fact]
    public async Task A_proof_is_offered_in_the_format_that_was_asked_for()
    {
        await OpenAsync();
        await FormulaText.FillAsync(Formulas.Pigeonhole);
        await Page.GetByText("More options").ClickAsync();
        await Expect(Field("Proof format")).ToBeHiddenAsync();
        await Field("Proof").CheckAsync();
        await Field("Proof format").SelectOptionAsync("lrat");
        await Field("Binary proof").CheckAsync();
        await Button("Solve").ClickAsync();

        await Expect(Page.GetByText("LRAT proof (binary,")).ToBeVisibleAsync();
    }

    private Task ExpectRowsAsync(string card, params string[] rows) =>
        Expect(Region(card).Locator("tbody tr")).ToHaveTextAsync(rows);
}
