using System.Collections.Concurrent;

namespace Ppsz.Web.Tests;

/// <summary>Each of these has a service of its own.</summary>
public sealed class ConnectionTests(Site site) : PageTest(site)
{
    [Fact]
    public async Task A_key_is_asked_for_and_serves_for_events_and_downloads()
    {
        const string Key = "the-key-of-ada-0123456789";
        ExpectFailedRequests("401");
        await using var guarded = Service = await ServiceProcess.StartColdAsync($"Ppsz__ApiKeys__ada={Key}");
        await OpenAsync();
        await Button("Not now").ClickAsync();
        await Expect(Alert).ToContainTextAsync("needs a key");

        await FormulaText.FillAsync(Formulas.Pigeonhole);
        await Field("Proof").CheckAsync();
        await Button("Solve").ClickAsync();
        await EnterKeyAsync("a-wrong-key");
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("does not know that key");
        await EnterKeyAsync(Key);
        await Expect(Status).ToHaveTextAsync("Unsatisfiable");

        await Page.ReloadAsync();
        Assert.Equal(Formulas.Pigeonhole, await DownloadAsync(Link("Formula")));
        var proof = (await Http.ReadAsync($"jobs/{JobId}/proof", $"X-Api-Key: {Key}")).Is(HttpStatusCode.OK);
        Assert.Equal(proof.Text, await DownloadAsync(Page.GetByText("DRAT proof")));
        Assert.Equal($"{JobId}.drat", await DownloadNameAsync(Page.GetByText("DRAT proof")));
        Assert.DoesNotContain(Key, await Page.Context.StorageStateAsync());

        await Link("Solve").ClickAsync();
        await Expect(FormulaText).ToHaveValueAsync(Formulas.Pigeonhole);
        var other = await OpenSecondTabAsync();
        await other.GetByLabel("API key").FillAsync(Key);
        await other.Keyboard.PressAsync("Enter");
        await Expect(other.Locator("tbody tr")).ToHaveCountAsync(1);

        await Button("Key").ClickAsync();
        await Button("Forget key").ClickAsync();
        await Expect(other.GetByLabel("API key")).ToBeVisibleAsync();
        await Expect(other.Locator("tbody tr")).ToHaveCountAsync(0);
        await Button("Not now").ClickAsync();
        await Expect(Alert).ToContainTextAsync("needs a key");
        await Expect(FormulaText).ToBeEmptyAsync();
        await Expect(Rows).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_assisted_job_runs_again_as_it_was_where_the_default_is_another()
    {
        await using var other = Service = await ServiceProcess.StartColdAsync("Ppsz__DefaultAlgorithm=portfolio");
        await OpenJobAsync(Formulas.Car, "assist=true", "/again");
        await Expect(Field("Algorithm")).ToHaveValueAsync("general");
        await Button("Run").ClickAsync();

        await Expect(Region("Model")).ToBeVisibleAsync();
        var job = await Http.ReadAsync($"jobs/{JobId}");
        Assert.Equal(("general", "true"), (job["options.algorithm"], job["options.assist"]));
    }

    [Fact]
    public async Task Under_a_prefix_no_request_leaves_it()
    {
        await using var prefixed = Service =
            await ServiceProcess.StartColdAsync("Ppsz__PublicUrl=http://127.0.0.1/sat");

        // The service also answers without its prefix, which a proxy would not.
        ConcurrentQueue<string> requests = new();
        Page.Request += (_, request) => requests.Enqueue(request.Url);
        await OpenAsync("sat");
        await Button("pigeonhole").ClickAsync();
        await Expect(FormulaText).Not.ToBeEmptyAsync();
        await Field("Proof").CheckAsync();
        await Button("Solve").ClickAsync();
        await Expect(Status).ToHaveTextAsync("Unsatisfiable");
        Assert.StartsWith("api/v1/", await Link("Formula").GetAttributeAsync("href"));
        Assert.Equal("pigeonhole.drat", await DownloadNameAsync(Page.GetByText("DRAT proof")));

        var set = await Http.SendAsync("sets?wait=60", Api.Form(("a.cnf", Samples.Tiny)));
        await OpenAsync($"sat/#/sets/{set.Id}");
        await Region("Cactus plot").Locator("canvas").First.HoverAsync();
        Assert.Contains("a.cnf,general", await DownloadAsync(Link("CSV")));

        await Link("API").ClickAsync();
        await Button("Execute").ClickAsync();
        await Expect(Page.Locator(".live-responses-table")).ToContainTextAsync("\"verdict\": \"satisfiable\"");
        Assert.All(
            requests.Where(url => url.StartsWith("http", StringComparison.Ordinal)),
            url => Assert.StartsWith($"{Service.Address}sat", url));
    }

    [Fact]
    public async Task The_limits_of_a_service_are_told_in_the_words_of_the_page()
    {
        ExpectFailedRequests("400");
        await using var small = Service = await ServiceProcess.StartColdAsync(
            "Ppsz__Limits__MaxListingBytes=2000", "Ppsz__Limits__MaxJobSeconds=4");
        await OpenJobAsync("p cnf 40 0\n", "analysis=solutions&limit=0");

        await Expect(Region("Outcome")).ToContainTextAsync("no room for more solutions");
        await Expect(Region("Solutions")).ToContainTextAsync("At least");

        await OpenJobAsync(Samples.Endless, "timeLimit=2.1");
        await Expect(Field("Time limit (s)")).ToHaveValueAsync("4");
        await Field("Time limit (s)").FillAsync("9");
        await Button("Resume").ClickAsync();
        await Expect(Alert).ToHaveTextAsync(
            "Time limit may be at most 4 seconds on this service. The service’s operator sets this limit.");

        await Field("Time limit (s)").ClearAsync();
        await Button("Resume").ClickAsync();
        await Expect(Region("Outcome")).ToContainTextAsync("at most 4.0 s, so this one cannot be resumed");
        await Expect(Button("Resume")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_page_outlasts_a_restart_of_the_service()
    {
        ExpectFailedRequests("net::ERR_", "503");
        var data = Directory.CreateTempSubdirectory("ppsz-test-");
        try
        {
            var directory = $"Ppsz__DataDirectory={data}";
            var offline = Page.GetByText("The service is not answering");
            await using (Service = await ServiceProcess.StartColdAsync(directory))
            {
                await OpenJobAsync(Samples.Endless);
                await Expect(Status).ToHaveTextAsync("Running");
            }

            await Expect(offline).ToBeVisibleAsync();
            await Button("Pause").ClickAsync();
            await Expect(Alert).ToContainTextAsync("The service did not answer");

            await using (Service = await ServiceProcess.StartColdAsync(
                directory, $"ASPNETCORE_URLS={Service.Address}"))
            {
                await Expect(offline).ToBeHiddenAsync();
                await Http.SendAsync($"jobs/{JobId}/cancel");
                await Expect(Status).ToHaveTextAsync("Cancelled");
            }
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private async Task EnterKeyAsync(string key)
    {
        await Field("API key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }
}
