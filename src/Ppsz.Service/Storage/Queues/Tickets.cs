using System.Threading.Channels;
using Hangfire;
using Hangfire.States;

namespace Ppsz.Service.Storage;

/// <summary>What a ticket calls. Hangfire stores this name, so it must not change.</summary>
internal interface ITurnTaker
{
    [JobDisplayName("Give the waiting searches their turns")]
    void TakeTurn(CancellationToken cancellation);
}

/// <summary>
/// Calls workers to the waiting shards. The call is a ticket: a Hangfire job that names no shard. The worker that draws
/// it claims whichever is first in <c>TurnOrder</c>, which Hangfire's queues could not express, and goes on
/// until none is left. So a ticket too many does nothing, and one that is delivered twice cannot run a shard twice.
/// </summary>
/// <remarks>
/// A ticket costs the database more than a small job does, so they are issued sparingly. One in the queue is enough,
/// because a worker that leaves shards waiting calls the next. None is needed while a worker of this process is idle
/// and waits for <see cref="WorkNotifications"/>. If a call is lost with its process, the sweeper makes it again.
/// </remarks>
internal sealed partial class Tickets(JobStorage storage, WorkNotifications notifications, ILogger<Tickets> logger)
    : BackgroundService
{
    public const string Queue = EnqueuedState.DefaultQueue;

    /// <summary>The calls that come within this time after a look at the queue share the next look.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    private readonly BackgroundJobClient client = new(storage) { RetryAttempts = 0 };

    private readonly Channel<bool> calls = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>Has a worker come for a shard whose waiting has been committed. It neither blocks nor fails.</summary>
    public void Call()
    {
        if (!notifications.Send())
        {
            calls.Writer.TryWrite(true);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var _ in calls.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                if (storage.GetMonitoringApi().EnqueuedCount(Queue) == 0)
                {
                    client.Enqueue<ITurnTaker>(taker => taker.TakeTurn(CancellationToken.None));
                }
            }
            catch (Exception error)
            {
                LogFailed(error.GetBaseException().Message);
            }

            await Task.Delay(Pause, stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "No worker could be called: {Cause}")]
    private partial void LogFailed(string cause);
}
