using System.Diagnostics;
using System.Text.Json.Nodes;
using Ppsz.Service.Tests.Support;

namespace Ppsz.Cli.Tests.Support;

/// <summary>A real service that needs an API key, on a private database that outlasts a restart.</summary>
public sealed class KeyedService : IAsyncLifetime
{
    public const string Key = "a-key-that-only-the-tests-use";

    private readonly string data = Directory.CreateTempSubdirectory("ppsz-test-").FullName;
    private ServiceProcess? process;

    public string Address { get; private set; } = "http://127.0.0.1:0";

    public HttpClient Http => process!.Http;

    public async ValueTask InitializeAsync() => await StartAsync();

    /// <summary>Starts it, at its earlier address if it has run before.</summary>
    public async Task StartAsync(params string[] settings)
    {
        process = await ServiceProcess.StartColdAsync(
            [$"Ppsz__ApiKeys__ada={Key}", $"Ppsz__DataDirectory={data}", $"ASPNETCORE_URLS={Address}", .. settings]);
        Address = process.Address.GetLeftPart(UriPartial.Authority);
        Http.DefaultRequestHeaders.Add("X-Api-Key", Key);
    }

    public async Task StopAsync()
    {
        await (process?.DisposeAsync() ?? ValueTask.CompletedTask);
        process = null;
    }

    /// <summary>Waits until there is one job with this name, in this state.</summary>
    public async Task<JsonNode> JobAsync(string name, string state)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < TimeSpan.FromMinutes(2); await Task.Delay(50))
        {
            var jobs = JsonNode.Parse(await Http.GetStringAsync("api/v1/jobs"))!["items"]!.AsArray();
            if (jobs.SingleOrDefault(job => $"{job!["name"]}" == name) is { } job && $"{job["state"]}" == state)
            {
                return job;
            }
        }

        throw new TimeoutException($"No job called '{name}' became {state}.");
    }

    /// <summary>Runs SQL in its database.</summary>
    public async Task ExecuteAsync(string sql)
    {
        // Homebrew keeps psql off the PATH, beside the server that postmaster.opts names.
        const string Script = """
            PATH=$PATH:$(dirname "$(cut -d' ' -f1 "$0/postgres/postmaster.opts")")
            . "$0/postgres.env" && psql -Xc "$1"
            """;
        var exit = await ChildProcess.RunAsync("sh", ["-c", Script, data, sql]);
        Assert.True(exit.Code == 0, exit.Errors);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Directory.Delete(data, recursive: true);
    }
}
