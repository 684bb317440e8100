using Ppsz.Core.Search;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// The heartbeat of a turn: it renews the lease, publishes the progress, and finds out when the turn should end. It
/// runs on a timer, so that a long step of the search does not delay it. A turn normally ends between two steps, where
/// the search can be saved. <see cref="Abort"/> cuts a step short only if it takes too long after the turn should have
/// ended, or if the lease is lost and nothing could be saved anyway.
/// </summary>
internal sealed class Heartbeat : IDisposable
{
    private const double TimeLimitGraceSeconds = 0.4;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan HandOverGrace = TimeSpan.FromSeconds(3);

    private readonly Lease lease;
    private readonly Scheduler scheduler;
    private readonly RetryPolicy retries;
    private readonly CancellationTokenSource abort = new();
    private readonly PeriodicTimer timer = new(Interval);
    private readonly CancellationTokenRegistration onStopping;
    private readonly Task beating;
    private volatile JobNews news;
    private volatile SearchProgress progress;
    private volatile bool loaded;
    private volatile bool yielding;
    private TimeSpan loading;
    private int handingOver;

    public Heartbeat(Lease lease, Scheduler scheduler, RetryPolicy retries, CancellationToken stopping)
    {
        (this.lease, this.scheduler, this.retries) = (lease, scheduler, retries);
        var others = lease.Job.Shards.Where(shard => shard.Index != lease.Shard.Index).Sum(shard => shard.WorkedSeconds);
        news = new JobNews(Paused: false, lease.Job.Horizon, others);
        progress = lease.Shard.Progress;
        onStopping = stopping.Register(HandOver);
        beating = BeatAsync();
    }

    public CancellationToken Abort => abort.Token;

    /// <summary>The shard's work in all its turns.</summary>
    public double WorkedSeconds => lease.Shard.WorkedSeconds + retries.Worked.TotalSeconds;

    /// <summary>The latest progress, which the search's thread sets after each step.</summary>
    public SearchProgress Progress
    {
        get => progress;
        set => progress = value;
    }

    private double SecondsLeft =>
        (lease.Job.Options.TimeLimit ?? double.MaxValue) - news.OtherShardsSeconds - WorkedSeconds;

    public bool IsOutOfTime => SecondsLeft <= 0;

    public bool ShouldEnd(long ticks) =>
        yielding || abort.IsCancellationRequested || IsOutOfTime || ticks >= news.Horizon;

    public void Loaded()
    {
        loading = retries.Worked;
        loaded = true;
    }

    public void Dispose()
    {
        timer.Dispose();
        onStopping.Dispose();
        beating.Wait();
        abort.Dispose();
    }

    private void HandOver()
    {
        yielding = true;
        if (Interlocked.Exchange(ref handingOver, 1) == 0)
        {
            abort.CancelAfter(loaded ? HandOverGrace : TimeSpan.Zero);
        }
    }

    private async Task BeatAsync()
    {
        while (await timer.WaitForNextTickAsync())
        {
            if (SecondsLeft < -TimeLimitGraceSeconds)
            {
                await abort.CancelAsync();
            }

            try
            {
                news = await lease.BeatAsync(WorkedSeconds, progress);
                if (news.Paused)
                {
                    HandOver();
                }
                else if (loaded && !yielding
                    && await scheduler.ShouldYieldAsync(lease.Claim, WorkedSeconds, loading, retries.Worked - loading))
                {
                    yielding = true;
                }
            }
            catch (Exception error) when (Database.IsSourceOf(error) || error is OutOfMemoryException)
            {
                // The search goes on, and the next beat tries again.
            }
            catch (Exception)
            {
                // Without a heartbeat the lease is lost or soon will be. The turn's last write finds out which.
                await abort.CancelAsync();
                return;
            }
        }
    }
}
