using Hangfire;

namespace Ppsz.Service.Storage;

/// <summary>What a queued callback calls. Hangfire stores this name, so it must not change.</summary>
internal interface ICallbackSender
{
    /// <param name="jobId">The job. Its URL may hold a secret, so it stays out of Hangfire's tables.</param>
    /// <param name="finishedAt">In Unix milliseconds. A job that is resumed finishes more than once.</param>
    /// <param name="cancellation">Fires on shutdown.</param>
    [JobDisplayName("Post job {0} to its callback")]
    [Queue(CallbackQueue.Name)]
    [AutomaticRetry(
        Attempts = 10, DelaysInSeconds = [1, 5, 15, 60, 300, 900, 3600, 10800, 21600, 43200], LogEvents = false,
        OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    Task SendAsync(Guid jobId, long finishedAt, CancellationToken cancellation);
}

/// <summary>A callback is queued in the transaction that finishes its job, so that no crash can lose it.</summary>
internal sealed class CallbackQueue(JobStorage storage)
{
    public const string Name = "callbacks";

    // A retry within a failed transaction could only fail again.
    private readonly BackgroundJobClient client = new(storage) { RetryAttempts = 0 };

    public static long? FinishOf(JobRow job) =>
        job.FinishedAt is { } time ? new DateTimeOffset(time).ToUnixTimeMilliseconds() : null;

    public void Add(JobRow job)
    {
        var (id, finishedAt) = (job.Id, FinishOf(job)!.Value);
        client.Enqueue<ICallbackSender>(sender => sender.SendAsync(id, finishedAt, CancellationToken.None));
    }
}
