namespace Ppsz.Web.Tests;

/// <summary>What the Solve form keeps, and what it must not.</summary>
public sealed class DraftTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task The_options_of_one_formula_do_not_pass_to_the_next()
    {
        await OpenAsync();
        await FormulaText.FillAsync(Formulas.Showroom);
        await Field("Time limit").FillAsync("77");
        await Page.GetByText("More options").ClickAsync();
        await Field("Assume").FillAsync("1,2,3");
        await Field("Name").FillAsync("car");
        await Expect(Page.Locator("summary")).ToHaveTextAsync("More options (in use: Assume, Name)");
        await Button("Solve").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("car");

        await Link("Solve").ClickAsync();
        await Button("petersen").ClickAsync();
        await Expect(FormulaText).ToHaveValueAsync(Formulas.Example("petersen.cnf"));
        await Button("Solve").ClickAsync();

        await Expect(Verdict).ToHaveTextAsync("Satisfiable");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("petersen.cnf", "3600"), (job["name"], job["options.timeLimit"]));
    }

    [Fact]
    public async Task Typed_text_outlasts_a_reload_and_an_example()
    {
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        await Field("Time limit").FillAsync("77");
        await Page.ReloadAsync();
        await Expect(FormulaText).ToHaveValueAsync(Samples.Tiny);
        await Expect(Field("Time limit")).ToHaveValueAsync("77");

        await Button("petersen").ClickAsync();
        await Expect(FormulaText).ToHaveValueAsync(Formulas.Example("petersen.cnf"));
        await Page.ReloadAsync();
        await Button("Bring back my text").ClickAsync();
        await Expect(FormulaText).ToHaveValueAsync(Samples.Tiny);
    }

    [Fact]
    public async Task A_long_paste_that_is_refused_can_be_mended()
    {
        ExpectFailedRequests("400");
        await Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await OpenAsync();
        await FormulaText.FocusAsync();
        var comments = string.Concat(Enumerable.Repeat($"c {new string('x', 200)}\n", 1000));
        await Page.EvaluateAsync("(text) => navigator.clipboard.writeText(text)", $"{comments}p cnf 1 1\n1 x 0\n");
        await Page.Keyboard.PressAsync("ControlOrMeta+V");
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToContainTextAsync("Line 1,002");

        await Button("Edit as text").ClickAsync();
        await Page.Keyboard.InsertTextAsync("1 0");
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Satisfiable");
    }

    [Fact]
    public async Task A_file_that_has_changed_on_disk_is_asked_for_again()
    {
        var path = Path.GetTempFileName();
        try
        {
            await File.WriteAllTextAsync(path, "1 x 0");
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(-1));
            await OpenAsync();
            var picker = Page.Locator("input[type=file]");
            await picker.SetInputFilesAsync(path);
            await Expect(Button("Remove")).ToBeVisibleAsync();
            await File.WriteAllTextAsync(path, Samples.Tiny);
            await Button("Solve").ClickAsync();
            await Expect(Alert).ToContainTextAsync("has changed or moved since you chose it");

            await picker.SetInputFilesAsync(path);
            await Button("Solve").ClickAsync();
            await Expect(Status).ToHaveTextAsync("Satisfiable");
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public async Task A_refusal_does_not_speak_of_curl_and_leaves_quoted_text_alone()
    {
        ExpectFailedRequests("400");
        await OpenAsync();
        await FormulaText.FillAsync("c a comment p cnf 1 1 1 0");
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToContainTextAsync("Check that no line breaks were lost.");

        await Field("Tick limit").FillAsync("timeLimit=2");
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToHaveTextAsync("Tick limit must be a whole number, not 'timeLimit=2'.");
    }
}
