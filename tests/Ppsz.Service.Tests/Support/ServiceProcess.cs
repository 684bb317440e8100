using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Ppsz.Service.Tests.Support;

/// <summary>
/// The built service as a real process on a free loopback port. Another project gets it by linking this file and
/// referencing Ppsz.Service with <c>ReferenceOutputAssembly="false"</c>.
/// </summary>
public sealed partial class ServiceProcess : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();
    private readonly TaskCompletionSource<Uri> listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string? ownData;

    private ServiceProcess(ProcessStartInfo start, string[] settings)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var environment = start.Environment;
        foreach (var inherited in environment.Keys.Where(name => ServiceSetting().IsMatch(name)).ToList())
        {
            environment.Remove(inherited);
        }

        environment["ASPNETCORE_URLS"] = "http://127.0.0.1:0";
        foreach (var setting in settings.Select(setting => setting.Split('=', 2)))
        {
            environment[setting[0]] = setting[1];
        }

        if (!environment.ContainsKey("ConnectionStrings__Postgres") && !environment.ContainsKey("Ppsz__DataDirectory"))
        {
            environment["Ppsz__DataDirectory"] = ownData = Directory.CreateTempSubdirectory("ppsz-test-").FullName;
        }

        process = new Process { StartInfo = start };
        process.OutputDataReceived += Collect;
        process.ErrorDataReceived += Collect;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public Uri Address => listening.Task.Result;

    /// <summary>Its base address is <see cref="Address"/>.</summary>
    public HttpClient Http { get; } = new() { Timeout = Patience };

    public int Id => process.Id;

    /// <summary>All that it has printed.</summary>
    public string Log => string.Join('\n', lines);

    /// <summary>A file of the service or the command: precompiled if test.sh has done that, or else as built.</summary>
    public static string PathOf(string project, string file)
    {
        // Every project builds into artifacts/bin/<project>/<configuration>.
        var here = new DirectoryInfo(AppContext.BaseDirectory);
        return Environment.GetEnvironmentVariable("PPSZ_TEST_PROGRAMS") is { Length: > 0 } precompiled
            ? Path.Combine(precompiled, file)
            : Path.Combine(here.Parent!.Parent!.FullName, project, here.Name, file);
    }

    /// <summary>Starts it and waits until it listens, by when it is ready unless its database is down.</summary>
    /// <param name="settings">
    /// Environment variables such as <c>Ppsz__Role=api</c>. Without a connection string or a data directory, it gets a
    /// private database that goes when it is disposed.
    /// </param>
    /// <exception cref="InvalidOperationException">
    /// It exited instead. The message has its exit code and its output.
    /// </exception>
    public static Task<ServiceProcess> StartAsync(params string[] settings) =>
        StartAsync(new ProcessStartInfo("dotnet", [PathOf("Ppsz.Service", "Ppsz.Service.dll")]), settings);

    /// <summary>
    /// The same without what pays off only in a long life: the warm-up, and optimizing the code of the start. The
    /// runtime's own delay for that is 100 ms, which it reads in hexadecimal.
    /// </summary>
    public static Task<ServiceProcess> StartColdAsync(params string[] settings) =>
        StartAsync(["Ppsz__WarmUp=false", "DOTNET_TC_CallCountingDelayMs=64", .. settings]);

    /// <summary>The same for another copy of the service, such as an installed one.</summary>
    public static async Task<ServiceProcess> StartAsync(ProcessStartInfo program, params string[] settings)
    {
        var service = new ServiceProcess(program, settings);
        var exit = service.process.WaitForExitAsync();
        if (await Task.WhenAny(service.listening.Task, exit, Task.Delay(Patience)) != service.listening.Task)
        {
            var ending = exit.IsCompleted ? $"exited with {service.process.ExitCode}" : "did not start in time";
            await service.DisposeAsync();
            throw new InvalidOperationException($"The service {ending}:\n{service.Log}");
        }

        service.Http.BaseAddress = service.Address;
        return service;
    }

    /// <summary>Sends a signal by its name, such as STOP or CONT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id} 2>/dev/null"]);
        kill.WaitForExit();
    }

    /// <summary>Sends TERM or KILL and returns the exit code.</summary>
    public async Task<int> StopAsync(string signal = "TERM")
    {
        if (!process.HasExited)
        {
            Signal("CONT");
            Signal(signal);
        }

        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await StopAsync();
        }
        finally
        {
            process.Kill();
            process.Dispose();
            Http.Dispose();
        }

        if (ownData is not null)
        {
            Directory.Delete(ownData, recursive: true);
        }
    }

    [GeneratedRegex("^(Ppsz|ConnectionStrings|Serilog)__|^ASPNETCORE_", RegexOptions.IgnoreCase)]
    private static partial Regex ServiceSetting();

    [GeneratedRegex(@"Now listening on: http://\S+:(\d+)")]
    private static partial Regex ListeningLine();

    private void Collect(object sender, DataReceivedEventArgs line)
    {
        lines.Enqueue(line.Data ?? "");
        if (ListeningLine().Match(line.Data ?? "") is { Success: true } match)
        {
            listening.TrySetResult(new Uri($"http://127.0.0.1:{match.Groups[1]}"));
        }
    }
}
