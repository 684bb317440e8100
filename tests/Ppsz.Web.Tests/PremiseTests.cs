namespace Ppsz.Web.Tests;

/// <summary>An answer says what it assumed, what it was projected on, and whether it was cut short.</summary>
public sealed class PremiseTests(Site site) : PageTest(site)
{
    [Theory]
    [InlineData("analysis=count", "9 solutions")]
    [InlineData("analysis=count&assume=3", "3 solutions, assuming Electric")]
    [InlineData(
        "analysis=solutions&assume=3,-6&project=5",
        "2 solutions, assuming Electric and not Navigation, projected on Radio")]
    [InlineData("analysis=backbone&assume=3", "6 frozen, 2 liquid, assuming Electric")]
    [InlineData("analysis=core&assume=3,7", "1 of 13 clauses, assuming Electric and Tow bar")]
    public async Task A_report_names_its_premises(string query, string tally)
    {
        await OpenJobAsync(Formulas.Showroom, query);
        await Expect(Tally).ToHaveTextAsync(tally);
    }

    [Fact]
    public async Task A_refutation_names_the_assumptions_at_fault_in_every_view()
    {
        const string Under = "under Electric and Tow bar";
        await OpenJobAsync(Formulas.Showroom, "assume=6,3,7&proof=true&wait=60");
        await Expect(Verdict).ToHaveTextAsync($"Unsatisfiable {Under}");
        await Expect(Page.Locator(".title")).ToContainTextAsync(Under);
        await Expect(Field("Command to check the proof"))
            .ToHaveTextAsync("ppsz check FORMULA --proof PROOF --assume 6,3,7");
        await Expect(Region("Failed assumptions")).ToContainTextAsync("some of them may not be needed");

        await Link("Frozen tree").ClickAsync();
        await Expect(Region("Frozen tree")).ToContainTextAsync($"unsatisfiable {Under}");
        await Link("PPSZ step by step").ClickAsync();
        await Expect(Region("PPSZ step by step")).ToContainTextAsync("assumes Navigation, Electric and Tow bar");
        await Link("Compare").ClickAsync();
        foreach (var algorithm in new[] { "portfolio", "ppsz", "ppz", "schoening" })
        {
            await Field(algorithm).UncheckAsync();
        }

        await Button("Compare").ClickAsync();
        await Expect(Rows.Locator("[data-title=Status]")).ToHaveTextAsync($"Unsatisfiable {Under}");
        await OpenAsync("#/jobs?verdict=unsatisfiable");
        await Page.ReloadAsync();
        await Expect(Field("Jobs").Locator("[data-title=Status]").Last).ToHaveTextAsync($"Unsatisfiable {Under}");
    }

    [Theory]
    [InlineData(Formulas.Showroom, "Satisfiable, assuming Electric")]
    [InlineData("p cnf 3 2\n1 0\n-1 0\n", "Unsatisfiable")]
    [InlineData("p inccnf\n-3 -1 0\na 1 0\n", "The last query is unsatisfiable under x3")]
    public async Task A_verdict_has_the_assumptions_that_it_rests_on(string formula, string verdict)
    {
        await OpenJobAsync(formula, "assume=3");
        await Expect(Verdict).ToHaveTextAsync(verdict);
    }

    [Fact]
    public async Task A_cut_list_is_headed_by_what_it_has_found()
    {
        await OpenJobAsync("p cnf 40 0\n", "analysis=solutions&limit=0&tickLimit=5000");
        await Expect(Verdict).ToHaveTextAsync("Satisfiable");
        await Expect(Region("Outcome")).ToContainTextAsync("the list is not complete: the tick limit ran out");

        await OpenJobAsync(Formulas.Pigeonhole, "analysis=count&tickLimit=1");
        await Expect(Tally).ToHaveTextAsync("No solution found yet");
    }
}
