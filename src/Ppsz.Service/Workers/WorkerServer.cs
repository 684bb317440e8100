using Hangfire;
using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// The Hangfire server. It is put together by hand because the stock one sleeps for up to five minutes after an outage,
/// and runs schedulers that we have no use for.
/// </summary>
internal sealed class WorkerServer(
    JobStorage storage, JobActivator activator, Schema schema, WorkerSettings settings,
    IHostApplicationLifetime lifetime)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A process that fails to start, for a port in use or a refused address, must not have taken a job.
        await WhenSignalled(lifetime.ApplicationStarted).WaitAsync(stoppingToken);
        await schema.Ready.WaitAsync(stoppingToken);

        string[] queues = [Tickets.Queue];
        var filters = JobFilterProviders.Providers;
        var worker = new Worker(
            queues, new BackgroundJobPerformer(filters, activator), new BackgroundJobStateChanger(filters));
        using var server = new BackgroundProcessingServer(
            storage,
            [worker.UseBackgroundPool(settings.Slots)],
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = settings.Slots },
            new BackgroundProcessingServerOptions
            {
                RetryDelay = _ => TimeSpan.FromSeconds(1),
                RestartDelay = TimeSpan.FromSeconds(1),
                CancellationCheckInterval = TimeSpan.FromSeconds(1),
                ShutdownTimeout = TimeSpan.FromSeconds(20),
            });
        await WhenSignalled(lifetime.ApplicationStopping);
        server.SendStop();
        await server.WaitForShutdownAsync(CancellationToken.None);
    }

    private static Task WhenSignalled(CancellationToken signal)
    {
        var signalled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        signal.Register(signalled.SetResult);
        return signalled.Task;
    }
}
