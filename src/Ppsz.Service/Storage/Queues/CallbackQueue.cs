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

    /// <summary>A queue of their own, since a node of release 1.0 would drop the batches as unknown.</summary>
    public const string Batches = "callback_batches";

    private const int BatchSize = 200;

    // A retry within a failed transaction could only fail again.
    private readonly BackgroundJobClient client = new(storage) { RetryAttempts = 0 };

    public static long? FinishOf(JobRow job) =>
        job.FinishedAt is { } time ? new DateTimeOffset(time).ToUnixTimeMilliseconds() : null;

    public void Add(JobRow job) => Add(job.Id, FinishOf(job)!.Value);

    /// <summary>Queuing takes Hangfire several round trips, so many callbacks wait as batches at first.</summary>
    public void AddAll(IEnumerable<JobRow> jobs)
    {
        foreach (var batch in jobs.Chunk(BatchSize))
        {
            var finishes = batch.ToDictionary(job => job.Id, job => FinishOf(job)!.Value);
            client.Enqueue<CallbackQueue>(queue => queue.Unpack(finishes));
        }
    }

    /// <summary>What a queued batch calls. Hangfire stores this name, so it must not change.</summary>
    [Queue(Batches)]
    [AutomaticRetry(Attempts = 10, LogEvents = false, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Unpack(Dictionary<Guid, long> finishes)
    {
        using var transaction = Database.Transact();
        foreach (var (id, finishedAt) in finishes)
        {
            Add(id, finishedAt);
        }

        transaction.Complete();
    }

    private void Add(Guid id, long finishedAt) =>
        client.Enqueue<ICallbackSender>(sender => sender.SendAsync(id, finishedAt, CancellationToken.None));
}
