using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Ppsz.Cli.Tests.Support;

/// <summary>Stands in for a service of release 1.0: it refuses cancelUnwatched, and refutes every formula.</summary>
internal sealed class ReleasedService : IDisposable
{
    private const string Job = """{"state": "completed", "result": {"verdict": "unsatisfiable"}}""";
    private const string Problem = """{"option": "cancelUnwatched", "detail": "Unknown option 'cancelUnwatched'."}""";

    private readonly HttpListener listener = new();

    public ReleasedService()
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = $"http://{probe.LocalEndpoint}/";
        }

        listener.Prefixes.Add(Address);
        listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Address { get; }

    public int Refusals { get; private set; }

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var call = await listener.GetContextAsync();
            using var form = new StreamReader(call.Request.InputStream);
            var isRefused = (await form.ReadToEndAsync()).Contains("cancelUnwatched", StringComparison.Ordinal);
            Refusals += isRefused ? 1 : 0;
            (call.Response.StatusCode, call.Response.ContentType, var body) =
                isRefused ? (400, "application/problem+json", Problem)
                : call.Request.HttpMethod == "POST" ? (202, "application/json", Job)
                : (200, "text/event-stream", $"event: done\ndata: {Job}\n\n");
            call.Response.Close(Encoding.UTF8.GetBytes(body), willBlock: true);
        }
    }
}
