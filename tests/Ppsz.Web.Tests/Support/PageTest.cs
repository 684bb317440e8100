using System.Collections.Concurrent;

namespace Ppsz.Web.Tests.Support;

/// <summary>
/// A test with a fresh browser profile and a service without jobs. It fails on any console error, uncaught exception,
/// violation of the content security policy, or request to another origin.
/// </summary>
public abstract class PageTest(Site site) : IAsyncLifetime
{
    private const string ReportViolations =
        "addEventListener('securitypolicyviolation', (e) => console.error(`Violates ${e.violatedDirective}`))";

    private readonly ConcurrentQueue<string> complaints = new();
    private readonly List<string> expectedFailures = [];

    protected IPage Page { get; private set; } = null!;

    /// <summary>The service that the page is opened on.</summary>
    protected ServiceProcess Service { get; set; } = site.Service;

    protected HttpClient Http => Service.Http;

    protected ILocator Alert => Page.GetByRole(AriaRole.Alert);

    protected ILocator Heading => Page.GetByRole(AriaRole.Heading, new() { Level = 1 });

    protected ILocator Status => Page.GetByRole(AriaRole.Status, new() { Name = "Status" });

    protected ILocator FormulaText => Field("Formula in DIMACS");

    protected ILocator Rows => Page.Locator("tbody tr");

    protected ILocator Tally => Page.Locator(".tally");

    protected ILocator Verdict => Region("Outcome").GetByRole(AriaRole.Heading);

    /// <summary>The id in the page's address.</summary>
    protected string JobId => Page.Url.Split("#/jobs/")[1].Split('/', '?')[0];

    public async ValueTask InitializeAsync()
    {
        var profile = await site.Browser.NewContextAsync();
        profile.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        await profile.AddInitScriptAsync(ReportViolations);
        profile.WebError += (_, error) => complaints.Enqueue(error.Error);
        profile.Console += (_, message) => Complain(message.Type == "error", message.Text);
        profile.Request += (_, request) => Complain(IsOutside(request.Url), $"Outside request: {request.Url}");
        Page = await profile.NewPageAsync();
        foreach (var job in (await Http.ReadAsync("jobs?limit=1000")).Json["items"]!.AsArray())
        {
            await Http.CallAsync(HttpMethod.Delete, $"jobs/{job!["id"]}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Page.Context.CloseAsync();
        Assert.Equal([], complaints.Where(complaint => !IsExpected(complaint)));
    }

    /// <summary>Chromium logs every failed request as an error. This allows those whose line has these words.</summary>
    protected void ExpectFailedRequests(params string[] words) => expectedFailures.AddRange(words);

    protected Task OpenAsync(string address = "") => Page.GotoAsync($"{Service.Address}{address}");

    /// <summary>Submits a formula through the API, and opens its job.</summary>
    protected async Task OpenJobAsync(string dimacs, string query = "", string tab = "") =>
        await OpenAsync($"#/jobs/{(await Http.SubmitAsync(dimacs, query)).Id}{tab}");

    protected async Task<int> CountJobsAsync() => (await Http.ReadAsync("jobs")).Json["items"]!.AsArray().Count;

    /// <summary>Another tab of the same browser profile, at the page's present address.</summary>
    protected async Task<IPage> OpenSecondTabAsync()
    {
        var tab = await Page.Context.NewPageAsync();
        await tab.GotoAsync(Page.Url);
        return tab;
    }

    /// <summary>Lets the next request to such an address reach the service, and keeps its answer back.</summary>
    /// <returns>A task that ends once the service has answered, with the function that passes the answer on.</returns>
    protected async Task<Task<Func<Task>>> HoldAnswerAsync(string address, string method = "POST")
    {
        TaskCompletionSource<Func<Task>> answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Page.RouteAsync(address, async route =>
        {
            if (route.Request.Method != method || answered.Task.IsCompleted)
            {
                await route.ContinueAsync();
                return;
            }

            var answer = await route.FetchAsync();
            answered.SetResult(() => route.FulfillAsync(new() { Response = answer }));
        });
        return answered.Task.WaitAsync(Eventually.Patience);
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    protected ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    protected ILocator Region(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    /// <summary>Clicks something, and returns the text of the file that the browser saves.</summary>
    protected async Task<string> DownloadAsync(ILocator link) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).PathAsync());

    /// <summary>Clicks something, and returns the name under which the browser saves the file.</summary>
    protected async Task<string> DownloadNameAsync(ILocator link) =>
        (await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).SuggestedFilename;

    private bool IsOutside(string url) => !url.StartsWith("data:", StringComparison.Ordinal)
        && !url.Replace("blob:", "").StartsWith(Service.Address.ToString(), StringComparison.Ordinal);

    private bool IsExpected(string complaint) =>
        complaint.StartsWith("Failed to load resource", StringComparison.Ordinal)
        && expectedFailures.Exists(complaint.Contains);

    private void Complain(bool condition, string complaint)
    {
        if (condition)
        {
            complaints.Enqueue(complaint);
        }
    }
}
