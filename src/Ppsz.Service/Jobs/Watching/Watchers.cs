using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>
/// Carries out <c>cancelUnwatched</c>. A request is only noted in memory. Twice a second, one statement stamps all the
/// jobs that this process's clients have watched, and another finds those whose stamps are too old.
/// </summary>
/// <remarks>
/// Only an API process cancels, and it counts only the time in which it has been in touch with the database without a
/// break, since at any other time a client may have tried to watch in vain.
/// </remarks>
internal sealed partial class Watchers(Database database, Schema schema, JobStore jobs, ILogger<Watchers> logger)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>How late a stamp may come. A round that takes longer is a break.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2);

    /// <summary>The requests that are open for each job. At 0 the job is stamped once more, and then dropped.</summary>
    private readonly Dictionary<Guid, int> open = [];

    /// <summary>Counts the job as watched until the response has ended.</summary>
    public void Add(JobRow job, HttpResponse response)
    {
        if (job.CancelUnwatched is not null)
        {
            var id = job.Id;
            Count(id, 1);
            response.OnCompleted(() => Task.FromResult(Count(id, -1)));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await schema.Ready.WaitAsync(stoppingToken);
        var (unbroken, round) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        while (true)
        {
            await Task.Delay(Interval, stoppingToken);
            try
            {
                var unwatched = await StampAndFindUnwatchedAsync(unbroken.Elapsed);
                if (round.Elapsed > Slack)
                {
                    unbroken.Restart();
                    unwatched.Clear();
                }

                // A long list must not hold up the next stamps.
                round.Restart();
                foreach (var job in unwatched.TakeWhile(_ => round.Elapsed < Interval))
                {
                    await CancelAsync(job);
                }
            }
            catch (Exception error)
            {
                // The sweeper reports an outage.
                LogFailed(Database.IsOutage(error) ? LogLevel.Debug : LogLevel.Warning, error);
                unbroken.Restart();
            }
        }
    }

    private int Count(Guid id, int change)
    {
        lock (open)
        {
            return open[id] = open.GetValueOrDefault(id) + change;
        }
    }

    private Guid[] TakeWatched()
    {
        lock (open)
        {
            Guid[] ids = [.. open.Keys];
            Array.ForEach(Array.FindAll(ids, id => open[id] == 0), id => open.Remove(id));
            return ids;
        }
    }

    private async Task<List<Stamp>> StampAndFindUnwatchedAsync(TimeSpan unbroken)
    {
        // The locks are taken in order, because other processes stamp the same jobs.
        await using var db = database.Open();
        await db.Database.ExecuteSqlAsync($"""
            UPDATE ppsz.jobs SET watched_at = now() WHERE id IN (
                SELECT id FROM ppsz.jobs
                WHERE cancel_unwatched IS NOT NULL AND finished_at IS NULL
                    AND (watched_at IS NULL OR id = ANY({TakeWatched()}))
                ORDER BY id FOR NO KEY UPDATE)
            """);
        return await db.Database.SqlQuery<Stamp>($"""
            SELECT id AS "JobId", watched_at AS "WatchedAt" FROM ppsz.jobs
            WHERE cancel_unwatched IS NOT NULL AND finished_at IS NULL AND state <> 'Paused' AND watched_at IS NOT NULL
                AND make_interval(secs => cancel_unwatched) + {Slack} < least(now() - watched_at, {unbroken})
            """).ToListAsync();
    }

    private Task<JobRow?> CancelAsync(Stamp last) => jobs.ChangeAsync(last.JobId, job =>
    {
        if (job.State is JobState.Queued or JobState.Running && job.WatchedAt == last.WatchedAt)
        {
            job.CancelAsUnwatched();
            LogCancelled(job.Id);
        }
    });

    [LoggerMessage(LogLevel.Information, "Job {JobId} is cancelled because nobody watches it")]
    private partial void LogCancelled(Guid jobId);

    [LoggerMessage("Unwatched jobs cannot be cancelled")]
    private partial void LogFailed(LogLevel level, Exception error);

    private sealed record Stamp(Guid JobId, DateTime WatchedAt);
}
