using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.Server;
using Hangfire.States;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Callbacks;

/// <summary>
/// The Hangfire server for callbacks. It has its own queue and its own threads, so a slow receiver never takes a
/// search's worker.
/// </summary>
internal sealed class CallbackServer(Database database, JobActivator activator, Schema schema) : BackgroundService
{
    private const int Senders = 4;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await schema.Ready.WaitAsync(stoppingToken);

        // Without the long polling of the tickets' storage, for which each idle sender would hold a pooled connection.
        var storage = new PostgreSqlStorage(database, new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,
            QueuePollInterval = Poll,
            InvisibilityTimeout = 3 * CallbackSender.Timeout,
            DistributedLockTimeout = TimeSpan.FromSeconds(5),
        });
        string[] queues = [CallbackQueue.Name, CallbackQueue.Batches];
        var filters = JobFilterProviders.Providers;
        var states = new BackgroundJobStateChanger(filters);
        var sender = new Worker(queues, new BackgroundJobPerformer(filters, activator), states);
        using var server = new BackgroundProcessingServer(
            storage,
            [sender.UseBackgroundPool(Senders), new DelayedJobScheduler(Poll, states).UseBackgroundPool(1)],
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = Senders },
            new BackgroundProcessingServerOptions { RetryDelay = _ => Poll, RestartDelay = Poll });
        await Task.Delay(Timeout.Infinite, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        server.SendStop();
        await server.WaitForShutdownAsync(CancellationToken.None);
    }
}
