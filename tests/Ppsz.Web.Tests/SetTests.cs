using System.IO.Compression;
using System.Text;

namespace Ppsz.Web.Tests;

public sealed class SetTests(Site site) : PageTest(site)
{
    private ILocator Results => Region("Results").Locator("tbody tr");

    [Fact]
    public async Task Many_files_become_a_table_with_scores_a_plot_and_a_csv()
    {
        const string Name = "<img src=x> ä.cnf";
        await ChooseAsync(Text(Name, Samples.Tiny), Text("holes.cnf", Formulas.Pigeonhole), Text("bad.cnf", "1 x 0"));
        await Expect(Region("Formula")).ToContainTextAsync("A set of 3 files");
        await Expect(Field("Question")).ToBeHiddenAsync();
        await Field("Algorithm").SelectOptionAsync("several");
        await Page.GetByText("More options").ClickAsync();
        await Field("Name").FillAsync("größe");
        await Button("Solve").ClickAsync();

        await Expect(Status).ToHaveTextAsync("Completed");
        await Expect(Field("Refused files")).ToContainTextAsync("bad.cnf: ");
        await Expect(Region("Scores").Locator("td.name")).ToHaveTextAsync(["general", "portfolio"]);
        await Expect(Region("Scores").Locator("[data-title=Solved]")).ToHaveTextAsync(["2 of 2", "2 of 2"]);
        await Expect(Results.Locator("[data-title=File]")).ToHaveTextAsync([Name, "holes.cnf"]);
        await Expect(Results.Locator(".badge"))
            .ToHaveTextAsync(["Satisfiable", "Satisfiable", "Unsatisfiable", "Unsatisfiable"]);
        await Region("Cactus plot").Locator("canvas").First.HoverAsync();
        Assert.Equal("größe.csv", await DownloadNameAsync(Link("CSV")));
        Assert.Contains("holes.cnf,portfolio,completed,unsatisfiable", await DownloadAsync(Link("CSV")));

        await Results.Last.GetByRole(AriaRole.Link).Last.ClickAsync();
        await Expect(Heading).ToHaveTextAsync("holes.cnf");
        await Link("Its set").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("größe");
    }

    [Fact]
    public async Task The_default_is_labelled_as_assisted_and_takes_a_long_list_of_assumptions()
    {
        await ChooseAsync(Text("a.cnf", "p cnf 5000 0\n"), Text("b.cnf", "p cnf 5000 1\n-5000 0\n"));
        await Page.GetByText("More options").ClickAsync();
        await Field("Assume").FillAsync(string.Join(',', Enumerable.Range(1, 5000)));
        await Button("Solve").ClickAsync();

        await Expect(Results.Locator("[data-title='general, assisted'] .badge"))
            .ToHaveTextAsync(["Satisfiable", "Unsatisfiable"]);
        await Expect(Page.GetByText("assuming x1, x2, x3, x4, x5, x6 and 4,994 more")).ToBeVisibleAsync();
        await Expect(Region("Scores").Locator("td.name")).ToHaveTextAsync("general, assisted");
        await Region("Cactus plot").Locator("canvas").First.HoverAsync();
        var legend = await Region("Cactus plot").Locator(".chart")
            .EvaluateAsync<string>("(chart) => echarts.getInstanceByDom(chart).getOption().series[0].name");
        Assert.Equal("general, assisted", legend);
        await Link("Sets").ClickAsync();
        await Expect(Field("Sets").Locator("[data-title=Algorithms]")).ToHaveTextAsync("general, assisted");
    }

    [Fact]
    public async Task An_archive_is_a_set_unless_it_is_said_to_be_one_formula()
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("inner/tiny.cnf").Open())
        {
            entry.Write(Encoding.UTF8.GetBytes(Samples.Tiny));
        }

        await ChooseAsync(new FilePayload { Name = "a.zip", MimeType = "application/zip", Buffer = packed.ToArray() });
        await Button("Solve").ClickAsync();
        await Expect(Results).ToContainTextAsync("inner/tiny.cnf");

        await Link("Solve").ClickAsync();
        await Field("Algorithm").SelectOptionAsync("several");
        await Field("Run its files as a set").UncheckAsync();
        await Button("Solve").ClickAsync();
        await Expect(Region("Model")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_dropped_folder_is_a_set_without_its_hidden_files()
    {
        var folder = Directory.CreateTempSubdirectory("ppsz-test-");
        try
        {
            folder.CreateSubdirectory("inner");
            foreach (var path in new[] { "a.cnf", "inner/b.cnf", ".hidden" })
            {
                await File.WriteAllTextAsync(Path.Combine(folder.FullName, path), Samples.Tiny);
            }

            // A page cannot make up a drop of a folder, so the browser is told to deliver one.
            await OpenAsync();
            await Expect(FormulaText).ToBeVisibleAsync();
            var browser = await Page.Context.NewCDPSessionAsync(Page);
            var data = new { items = Array.Empty<string>(), files = new[] { folder.FullName }, dragOperationsMask = 1 };
            foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
            {
                await browser.SendAsync(
                    "Input.dispatchDragEvent", new() { ["type"] = type, ["x"] = 300, ["y"] = 400, ["data"] = data });
            }

            await Expect(Region("Formula")).ToContainTextAsync("A set of 2 files");
            await Button("Solve").ClickAsync();
            await Expect(Results.Locator("[data-title=File]"))
                .ToHaveTextAsync([$"{folder.Name}/a.cnf", $"{folder.Name}/inner/b.cnf"]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task A_running_set_is_live_and_can_be_cancelled_and_deleted()
    {
        ExpectFailedRequests("404");
        await ChooseAsync(Text("easy.cnf", Samples.Tiny), Text("hard.cnf", Samples.Endless));
        await Button("Solve").ClickAsync();
        await Expect(Results.Locator(".badge")).ToHaveTextAsync(["Satisfiable", "Running"]);

        await Button("Cancel").ClickAsync();
        await Button("Cancel the set").ClickAsync();
        await Expect(Results.Locator(".badge")).ToHaveTextAsync(["Satisfiable", "Cancelled"]);
        await Link("Sets").ClickAsync();
        await Expect(Field("Sets").Locator("[data-title='Jobs done']")).ToHaveTextAsync("2 of 2");

        await Rows.GetByRole(AriaRole.Link).ClickAsync();
        await Button("Delete").ClickAsync();
        await Button("Delete the set").ClickAsync();
        await Expect(Page.GetByText("There are no sets yet.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_job_that_was_deleted_later_keeps_its_score_and_is_marked()
    {
        var set = await Http.SendAsync("sets?wait=60", Api.Form(("a.cnf", Samples.Tiny), ("b.cnf", Samples.Tiny)));
        await Http.CallAsync(HttpMethod.Delete, $"jobs/{(await Http.ReadAsync("jobs"))["items.0.id"]}");
        await OpenAsync($"#/sets/{set.Id}");

        await Expect(Region("Scores")).ToContainTextAsync("1 job was resumed or deleted later");
        await Expect(Results.GetByText("(deleted later)")).ToHaveCountAsync(1);
        await Expect(Results.GetByRole(AriaRole.Link)).ToHaveCountAsync(1);
    }

    [Theory]
    [InlineData("Cancel", "/cancel", "Cancelling", "cancelled")]
    [InlineData("Delete", "", "Deleting", "deleted")]
    public async Task A_slow_change_shows_progress_and_leaves_a_user_who_moved_on_alone(
        string action, string route, string during, string after)
    {
        ExpectFailedRequests("404");
        var set = await Http.SendAsync("sets?name=slow", Api.Form(("a.cnf", Samples.Endless)));
        await OpenAsync($"#/sets/{set.Id}");
        await Button(action).ClickAsync();
        var held = await HoldAnswerAsync($"**/sets/{set.Id}{route}", action == "Delete" ? "DELETE" : "POST");
        await Button($"{action} the set").ClickAsync();
        await Link("Solve").ClickAsync();
        await Expect(Field($"{during} slow")).ToBeVisibleAsync();

        await (await held)();

        await Expect(Field("In progress")).ToContainTextAsync($"slow is {after}.");
        await Expect(Heading).ToHaveTextAsync("Solve a formula");
    }

    [Fact]
    public async Task The_job_list_is_searched_by_name_and_filtered_by_verdict_and_set()
    {
        var files = Api.Form(
            ("red-yes.cnf", Samples.Tiny), ("red-no.cnf", Formulas.Pigeonhole), ("blue.cnf", Samples.Tiny));
        await Http.SendAsync("sets?name=colours&wait=60", files);
        await Http.SolveAsync(Samples.Tiny, "name=red-alone");
        var names = Rows.GetByRole(AriaRole.Link);

        await OpenAsync("#/jobs");
        await Field("Name or id").FillAsync("RED");
        await Page.Keyboard.PressAsync("Enter");
        await Expect(names).ToHaveTextAsync(["red-alone", "red-no.cnf", "red-yes.cnf"]);
        await Expect(Field("Name or id")).ToBeFocusedAsync();
        await Field("Verdict").SelectOptionAsync("satisfiable");
        await Expect(names).ToHaveTextAsync(["red-alone", "red-yes.cnf"]);
        await Field("Set").SelectOptionAsync(new SelectOptionValue { Label = "colours" });
        await Expect(names).ToHaveTextAsync(["red-yes.cnf"]);

        await Page.ReloadAsync();
        await Expect(names).ToHaveTextAsync(["red-yes.cnf"]);
        await Link("Failed").ClickAsync();
        await Expect(Page.GetByText("No job matches.")).ToBeVisibleAsync();
    }

    private static FilePayload Text(string name, string text) =>
        new() { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) };

    private async Task ChooseAsync(params FilePayload[] files)
    {
        await OpenAsync();
        var chooser = await Page.RunAndWaitForFileChooserAsync(() => Button("Choose files…").ClickAsync());
        await chooser.SetFilesAsync(files);
    }
}
