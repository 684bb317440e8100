using Ppsz.Service.Http;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Uploads;

/// <summary>
/// Lets only a few large uploads be in memory at once, each on a thread of its own. Small ones never wait here.
/// </summary>
internal sealed class LargeReads(LimitSettings limits) : IDisposable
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
                "Too many large uploads are being read (Ppsz__Limits__MaxLargeReads).", retryAfter: 10);
        }

        try
        {
            return await Task.Factory.StartNew(
                read, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            places.Release();
        }
    }

    public void Dispose() => places.Dispose();
}
