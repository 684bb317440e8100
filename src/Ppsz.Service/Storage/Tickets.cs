using Hangfire;
using Hangfire.States;

namespace Ppsz.Service.Storage;

/// <summary>What a ticket calls. Hangfire stores this name, so it must not change.</summary>
internal interface ITurnTaker
{
    [JobDisplayName("Give the next waiting search its turn")]
    void TakeTurn(CancellationToken cancellation);
}

/// <summary>
/// A shard that begins to wait gets a ticket: a Hangfire job, enqueued in the same transaction. A ticket names no
/// shard. The worker that draws it claims whichever is first in <see cref="TurnOrder"/>, which Hangfire's queues could
/// not express. So a ticket too many does nothing, and a ticket that Hangfire delivers twice cannot run a shard twice.
/// </summary>
internal sealed class Tickets(JobStorage storage)
{
    public const string Queue = EnqueuedState.DefaultQueue;

    // A retry within a failed transaction could only fail again.
    private readonly BackgroundJobClient client = new(storage) { RetryAttempts = 0 };

    public long Waiting => storage.GetMonitoringApi().EnqueuedCount(Queue);

    public void Issue(int count)
    {
        for (var ticket = 0; ticket < count; ticket++)
        {
            client.Enqueue<ITurnTaker>(taker => taker.TakeTurn(CancellationToken.None));
        }
    }
}
