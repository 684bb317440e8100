using Ppsz.Service.Http;
using Ppsz.Service.Memory;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Uploads;

/// <summary>
/// Lets only a few large uploads be in memory at once, each on a thread of its own. Small ones never wait here.
/// </summary>
internal sealed class LargeReads(LimitSettings limits, MemoryRoom room) : IDisposable
{
    /// <summary>The size, after decompression, from which an upload is large.</summary>
    public const int Threshold = 1 << 20;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(15);

    private readonly SemaphoreSlim places = new(limits.MaxLargeReads);

    public async Task<T> RunAsync<T>(Func<T> read, CancellationToken cancellation)
    {
        if (!await places.WaitAsync(LongestWait, cancellation))
        {
            throw RefusalException.TooMany(
                "Too many large uploads are being read", nameof(limits.MaxLargeReads), retryAfter: 10);
        }

        try
        {
            return await Task.Factory.StartNew(
                () => InRoom(read), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            places.Release();
        }
    }

    public void Dispose() => places.Dispose();

    /// <summary>An upload is too large only if it does not fit alone. Beside other work, it is too early.</summary>
    private T InRoom<T>(Func<T> read)
    {
        using var place = room.TryTakeForUpload() ?? throw new RefusalException(Problem.NoMemory);
        try
        {
            return read();
        }
        catch (OutOfMemoryException) when (place.IsAlone)
        {
            throw new RefusalException(new Problem(
                StatusCodes.Status413PayloadTooLarge, "The formula does not fit into the service's memory."));
        }
    }
}
