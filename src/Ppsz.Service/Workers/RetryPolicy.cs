using System.Diagnostics;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// How a search's thread calls the database: it blocks, and repeats a call for as long as an outage lasts, unless the
/// process is stopping or the call itself keeps overrunning. The time lost to outages is not counted as work.
/// </summary>
internal sealed class RetryPolicy(CancellationToken stopping)
{
    private const int MostOverruns = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock clockLock = new();

    public TimeSpan Worked
    {
        get
        {
            lock (clockLock)
            {
                return clock.Elapsed;
            }
        }
    }

    public void Call(Func<Task> call) => Call(async () =>
    {
        await call();
        return true;
    });

    public T Call<T>(Func<Task<T>> call)
    {
        var overruns = 0;
        return Repeat(
            call, error => Database.IsOutage(error) && (!Database.IsOverrun(error) || ++overruns < MostOverruns));
    }

    /// <summary>For the call that gives a search up: it is repeated after any error that may pass.</summary>
    public T Insist<T>(Func<Task<T>> call) =>
        Repeat(call, error => Database.IsSourceOf(error) || error is OutOfMemoryException);

    /// <summary>Waits a moment before something is tried again.</summary>
    public void Rest()
    {
        SetClock(clock.Stop);
        stopping.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(250));
    }

    private T Repeat<T>(Func<Task<T>> call, Func<Exception, bool> mayPass)
    {
        while (true)
        {
            try
            {
                var result = call().GetAwaiter().GetResult();
                SetClock(clock.Start);
                return result;
            }
            catch (Exception error) when (mayPass(error) && !stopping.IsCancellationRequested)
            {
                Rest();
            }
        }
    }

    private void SetClock(Action change)
    {
        lock (clockLock)
        {
            change();
        }
    }
}
