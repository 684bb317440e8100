using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Ppsz.Core.Search;

/// <summary>
/// Runs an epoch's slices on the calling thread and on helper threads, which start when they are first needed. Epochs
/// can be shorter than a millisecond, so the helpers are kept between them, and a run allocates nothing.
/// </summary>
internal sealed class WorkerThreads(int threads) : IDisposable
{
    private static readonly TimeSpan Awake = TimeSpan.FromMilliseconds(3);

    private readonly List<(Thread Thread, SemaphoreSlim Start)> helpers = [];
    private readonly SemaphoreSlim finished = new(0);
    private List<ISlice> slices = [];
    private bool[] done = [];
    private CancellationToken cancellation;
    private ExceptionDispatchInfo? fault;
    private int taken;
    private bool disposed;

    /// <summary>
    /// Runs the slices and removes them from the list. Cancellation leaves those in it that are yet to run.
    /// </summary>
    public void Run(List<ISlice> epoch, CancellationToken token)
    {
        (slices, cancellation, taken) = (epoch, token, 0);
        if (done.Length < epoch.Count)
        {
            done = new bool[2 * epoch.Count];
        }

        Array.Clear(done);
        var helping = Math.Min(threads, epoch.Count) - 1;
        for (var helper = 0; helper < helping; helper++)
        {
            if (helper == helpers.Count)
            {
                StartHelper();
            }

            helpers[helper].Start.Release();
        }

        Work(0);
        for (var helper = 0; helper < helping; helper++)
        {
            Await(finished);
        }

        fault?.Throw();
        for (var slice = epoch.Count - 1; slice >= 0; slice--)
        {
            if (done[slice])
            {
                epoch.RemoveAt(slice);
            }
        }
    }

    public void Dispose()
    {
        disposed = true;
        foreach (var (thread, start) in helpers)
        {
            start.Release();
            thread.Join();
            start.Dispose();
        }

        helpers.Clear();
        finished.Dispose();
    }

    /// <summary>
    /// Spins for a while before it blocks. A blocked thread is often woken late, or on the core of its waker.
    /// </summary>
    private static void Await(SemaphoreSlim signal)
    {
        for (var start = Stopwatch.GetTimestamp(); signal.CurrentCount == 0 && Stopwatch.GetElapsedTime(start) < Awake;)
        {
            Thread.SpinWait(20);
            Thread.Yield();
        }

        signal.Wait();
    }

    private void StartHelper()
    {
        var start = new SemaphoreSlim(0);
        var number = helpers.Count + 1;
        var thread = new Thread(() =>
        {
            for (Await(start); !disposed; Await(start))
            {
                Work(number);
                finished.Release();
            }
        })
        { IsBackground = true, Name = "ppsz search" };
        helpers.Add((thread, start));
        thread.Start();
    }

    private void Work(int thread)
    {
        try
        {
            int next;
            while (!cancellation.IsCancellationRequested && (next = Interlocked.Increment(ref taken) - 1) < slices.Count)
            {
                slices[next].Run(thread, cancellation);
                done[next] = true;
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The slice stays in the list and runs again when the search goes on.
        }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(error);
        }
    }
}
