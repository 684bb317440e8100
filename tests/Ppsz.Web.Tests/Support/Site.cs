[assembly: AssemblyFixture(typeof(Site))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Ppsz.Web.Tests.Support;

/// <summary>One Chromium and one service without keys. The tests use them one after the other.</summary>
public sealed class Site : IAsyncLifetime
{
    private const string ChromiumSetting = "PPSZ_CHROMIUM";

    /// <summary>The first has no windows, so it takes far less time to open a profile.</summary>
    private static readonly string[] ChromiumNames =
        ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];

    /// <summary>They keep the browser from making requests of its own.</summary>
    private static readonly string[] Switches =
    [
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run",
        "--disable-quic",
    ];

    private IPlaywright? playwright;

    public IBrowser Browser { get; private set; } = null!;

    public ServiceProcess Service { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        SetDefaultExpectTimeout((float)Eventually.Patience.TotalMilliseconds);
        playwright = await Playwright.CreateAsync();
        Browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = FindChromium(), Args = Switches });
        Service = await ServiceProcess.StartColdAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (Service?.DisposeAsync() ?? default);
        await (Browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    private static string FindChromium() =>
        Environment.GetEnvironmentVariable(ChromiumSetting)
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => ChromiumNames.Select(name => Path.Combine(folder, name)))
            .Append("/Applications/Chromium.app/Contents/MacOS/Chromium")
            .FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException($"Chromium is not on PATH. Install it, or set {ChromiumSetting}.");
}
