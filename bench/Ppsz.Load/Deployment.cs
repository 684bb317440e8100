using System.Diagnostics;
using Npgsql;
using Ppsz.Service.Storage;
using Ppsz.Service.Tests.Support;

namespace Ppsz.Load;

/// <summary>
/// Service processes with the default settings, which share one private cluster until they are disposed.
/// </summary>
/// <param name="program">What starts the service; null for the one that was built with this benchmark.</param>
internal sealed class Deployment(string? program) : IAsyncDisposable
{
    private readonly string directory = Directory.CreateTempSubdirectory("ppsz-load-").FullName;
    private readonly Stack<ServiceProcess> nodes = [];

    public async Task<ServiceProcess> StartAsync(params string[] settings)
    {
        settings = [$"Ppsz__DataDirectory={directory}", .. settings];
        nodes.Push(await (program is null
            ? ServiceProcess.StartAsync(settings)
            : ServiceProcess.StartAsync(new ProcessStartInfo(program), settings)));
        return nodes.Peek();
    }

    public Task<ServiceProcess> StartWorkerAsync() => StartAsync("Ppsz__Role=worker", "Ppsz__Workers__Count=1");

    /// <param name="mode"><c>fast</c> for a clean stop, or <c>immediate</c> for one that is like a crash.</param>
    public void RestartDatabase(string mode)
    {
        var data = Path.Combine(directory, "postgres");
        new PostgresPrograms(version: null).Run(
            "pg_ctl", "restart", "-w", "-m", mode, "-D", data, "-l", Path.Combine(data, "server.log"));
    }

    public async Task<T> QueryAsync<T>(string sql)
    {
        await using var connection = new NpgsqlConnection(
            $"Host={directory}/postgres;Username=ppsz;Database=postgres;Pooling=false;Command Timeout=0");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return (T)(await command.ExecuteScalarAsync())!;
    }

    public async Task UntilAsync(string sql)
    {
        while (!await QueryAsync<bool>(sql))
        {
            await Task.Delay(100);
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (nodes.TryPop(out var node))
        {
            await node.DisposeAsync();
        }

        Directory.Delete(directory, recursive: true);
    }
}
