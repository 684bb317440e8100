namespace Ppsz.Web.Tests;

public sealed class SubmitTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task Every_example_is_offered_and_one_is_solved()
    {
        await OpenAsync();
        var names = Directory.GetFiles(Checkout.PathOf("examples"), "*.cnf")
            .Select(Path.GetFileNameWithoutExtension).ToList();
        await Expect(Field("Examples").GetByRole(AriaRole.Button)).ToHaveCountAsync(names.Count);
        foreach (var name in names.Append("petersen"))
        {
            await Button(name!).ClickAsync();
            await Expect(FormulaText).ToHaveValueAsync(Formulas.Example($"{name}.cnf"));
        }

        await Button("Solve").ClickAsync();

        await Expect(Heading).ToHaveTextAsync("petersen.cnf");
        await Expect(Status).ToHaveTextAsync("Satisfiable");
        var model = (await Http.ReadAsync($"jobs/{JobId}")).Json["result"]!["model"]!.AsArray();
        await Expect(Region("Model").GetByRole(AriaRole.Listitem)).ToHaveTextAsync(model.Select(literal => $"{literal}"));
    }

    [Theory]
    [InlineData("", "true")]
    [InlineData("general", null)]
    public async Task A_job_is_assisted_unless_an_algorithm_is_picked(string algorithm, string? assist)
    {
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        await Field("Algorithm").SelectOptionAsync(algorithm);
        await Button("Solve").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Satisfiable");
        Assert.Equal(assist, (await Http.ReadAsync($"jobs/{JobId}"))["options.assist"]);
    }

    [Fact]
    public async Task The_default_takes_a_seed_and_a_number_of_learners()
    {
        await OpenAsync();
        await FormulaText.FillAsync(Samples.Tiny);
        await Page.GetByText("More options").ClickAsync();
        await Field("Seed").FillAsync("7");
        await Field("Learners").FillAsync("4");
        await Button("Solve").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Satisfiable");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("true", "7", "4"), (job["options.assist"], job["options.seed"], job["options.learners"]));
    }

    [Fact]
    public async Task Lists_that_no_address_could_hold_are_sent_and_pasted_text_stays_as_it_is()
    {
        const string Dimacs = "p cnf 5001 0\n";
        await OpenAsync();
        await FormulaText.FillAsync(Dimacs);
        await Field("Question").SelectOptionAsync("count");
        await Field("Project on").FillAsync(string.Join(',', Enumerable.Range(1, 5001)));
        await Page.GetByText("More options").ClickAsync();
        await Field("Assume").FillAsync(string.Join(',', Enumerable.Range(1, 5000)));
        await Button("Solve").ClickAsync();

        await Expect(Region("Count").Locator(".tally")).ToContainTextAsync("2 solutions");
        Assert.Null((await Http.ReadAsync($"jobs/{JobId}"))["name"]);
        Assert.Equal(Dimacs, await DownloadAsync(Link("Formula")));
    }

    [Fact]
    public async Task Pasted_json_keeps_its_own_options()
    {
        await OpenAsync();
        await FormulaText.FillAsync(""" {"clauses": [[1, 2]], "assume": [-1, -2]}""");
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Unsatisfiable");
    }

    [Fact]
    public async Task A_refusal_shows_the_line_and_the_cause_and_keeps_the_text()
    {
        ExpectFailedRequests("400");
        await OpenAsync();
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToContainTextAsync("There is no formula yet");

        await FormulaText.FillAsync("p cnf 2 2\n1 2 0\n-1 <b>x 0\n");
        await Button("Solve").ClickAsync();

        await Expect(Alert).ToContainTextAsync("Line 3, column 4: '<b>x' is not a literal");
        await Expect(Alert.Locator("mark")).ToHaveTextAsync("<b>x");
        var selected = await FormulaText.EvaluateAsync<string>("(t) => t.value.slice(t.selectionStart, t.selectionEnd)");
        Assert.Equal("-1 <b>x 0", selected);
    }

    [Fact]
    public async Task The_options_follow_the_algorithm_and_a_refused_one_is_marked()
    {
        ExpectFailedRequests("400");
        await OpenAsync();
        var algorithms = (await Http.ReadAsync("algorithms")).Json.AsArray().Select(algorithm => $"{algorithm!["name"]}");
        await Expect(Field("Algorithm").Locator("[label='For everyday use'] option"))
            .ToHaveTextAsync(["Default", "portfolio"]);
        await Expect(Field("Algorithm").Locator("[label='From the papers'] option"))
            .ToHaveTextAsync(algorithms.Where(name => name != "portfolio"));
        await Expect(Region("Options")).Not.ToContainTextAsync("Bound:");
        await FormulaText.FillAsync(Samples.Tiny);
        await Field("Proof").CheckAsync();
        await Page.GetByText("More options").ClickAsync();
        await Expect(Field("Resolvents")).ToBeHiddenAsync();

        await Field("Algorithm").SelectOptionAsync("ppz");
        await Expect(Region("Options")).ToContainTextAsync("Bound:");
        await Expect(Field("Proof")).ToBeHiddenAsync();
        await Field("Seed").FillAsync("seven");
        await Button("Solve").ClickAsync();
        await Expect(Alert).ToContainTextAsync("Seed must be a whole number");
        await Expect(Field("Seed")).ToBeFocusedAsync();

        await Field("Seed").FillAsync("7");
        await Field("Time limit").FillAsync("90");
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Satisfiable");
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("ppz", "7", "90"), (job["options.algorithm"], job["options.seed"], job["options.timeLimit"]));
    }

    [Fact]
    public async Task A_dropped_file_is_solved_and_its_name_stays_text()
    {
        const string Name = "<img src=x onerror=alert(1)> \"ä\" & #.cnf";
        await OpenAsync();
        await Expect(FormulaText).ToBeVisibleAsync();
        var files = await Page.EvaluateHandleAsync(
            "([text, name]) => { const data = new DataTransfer(); data.items.add(new File([text], name)); return data; }",
            new[] { Samples.Tiny, Name });
        await Heading.DispatchEventAsync("drop", new { dataTransfer = files });
        await Expect(Region("Formula")).ToContainTextAsync(Name);
        await Button("Solve").ClickAsync();

        await Expect(Heading).ToHaveTextAsync(Name);
        await Link("Jobs").ClickAsync();
        await Expect(Rows.GetByRole(AriaRole.Link)).ToHaveTextAsync(Name);
        await Expect(Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_chosen_file_may_be_compressed_and_its_warnings_are_shown()
    {
        await OpenAsync();
        var chooser = await Page.RunAndWaitForFileChooserAsync(() => Button("Choose files…").ClickAsync());
        var packed = Samples.Gzip("p cnf 2 1\n1 0\n2 0\n");
        await chooser.SetFilesAsync(new FilePayload { Name = "a.cnf.gz", MimeType = "application/gzip", Buffer = packed });
        await Button("Solve").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Satisfiable");
        await Expect(Page.GetByText((await Http.ReadAsync($"jobs/{JobId}"))["warnings.0"]!)).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_pasted_formula_of_200000_variables_never_fills_the_page()
    {
        await Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await OpenAsync();
        await FormulaText.FocusAsync();
        await Page.EvaluateAsync("(text) => navigator.clipboard.writeText(text)", Formulas.Alternating(200_000));
        await Page.Keyboard.PressAsync("ControlOrMeta+V");
        await Expect(Region("Formula")).ToContainTextAsync("pasted.cnf");
        await Button("Solve").ClickAsync();

        var model = Region("Model");
        await Expect(model).ToContainTextAsync("100,000 true and 100,000 false");
        await Field("Find variable").FillAsync("199998");
        await Expect(model.Locator("[aria-current]")).ToHaveTextAsync("-199998");
        await Field("Show").SelectOptionAsync("true");
        await Button("Next").ClickAsync();
        await Expect(model.GetByRole(AriaRole.Listitem).First).ToHaveTextAsync("241");
        Assert.InRange(await Page.Locator("*").CountAsync(), 1, 1000);

        await Link("PPSZ step by step").ClickAsync();
        await Expect(Region("PPSZ step by step")).ToContainTextAsync("The formula has 200,000");
    }
}
