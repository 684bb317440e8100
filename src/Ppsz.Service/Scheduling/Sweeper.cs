using Microsoft.EntityFrameworkCore;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>
/// Sees to it that no job stays stuck, and that none stays past its retention, and copies the sets' outcomes. Every
/// node sweeps; each repair is checked again under the job's lock, so they need no leader.
/// </summary>
internal sealed partial class Sweeper(
    Database database, Schema schema, JobStore jobs, Tickets tickets, JobMetrics metrics, PpszSettings settings,
    ILogger<Sweeper> logger)
    : BackgroundService
{
    private const int Batch = 100;

    /// <summary>
    /// After an outage every lease looks expired, so the workers get this many sweeps to renew theirs.
    /// </summary>
    private const int SweepsOfGrace = 2;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await schema.Ready.WaitAsync(stoppingToken);
        for (var sinceOutage = 0L; ; sinceOutage++)
        {
            try
            {
                await using var db = database.Open();
                await RepeatLostCallsAsync(db);
                if (sinceOutage >= SweepsOfGrace)
                {
                    await RecoverAsync(db);
                    await ExpireAsync(db);
                    await SetOutcomes.CopyFinishedAsync(db);
                }
            }
            catch (Exception error)
            {
                LogFailed(Database.IsOutage(error) ? null : error, error.GetBaseException().Message);
                sinceOutage = -1;
            }

            await Task.Delay(Interval, stoppingToken);
        }
    }

    /// <summary>
    /// A call is lost when its process dies before the ticket is issued or before the claim, and when someone deletes
    /// the ticket in the dashboard.
    /// </summary>
    private async Task RepeatLostCallsAsync(PpszDb db)
    {
        var waiting = await db.Shards.CountAsync(shard => shard.State == ShardState.Waiting);
        metrics.Sample(waiting, await db.Shards.CountAsync(shard => shard.State == ShardState.Running));
        if (waiting > 0)
        {
            tickets.Call();
        }
    }

    private async Task RecoverAsync(PpszDb db)
    {
        // DateTime.UtcNow becomes the database's now(), the clock that set the lease.
        var expired = db.Shards.Where(shard => shard.State == ShardState.Running && shard.LeaseUntil < DateTime.UtcNow);
        foreach (var silent in await expired.ToListAsync())
        {
            await UnlessRefusedAsync(silent.JobId, jobs.ChangeAsync(silent.JobId, job =>
            {
                var shard = job.Shards[silent.Index];
                if (shard.State == ShardState.Running && shard.LeaseUntil == silent.LeaseUntil)
                {
                    LogLostWorker(job.Id, shard.Index, shard.Worker);
                    metrics.LostWorker();
                    job.LoseWorker(shard, settings.Workers.MaxCrashes);
                }
            }));
        }
    }

    private async Task ExpireAsync(PpszDb db)
    {
        if (settings.RetentionDays == 0)
        {
            return;
        }

        var cutoff = Clock.Now.AddDays(-settings.RetentionDays);
        var oldest = db.Jobs.Where(job => job.FinishedAt < cutoff).OrderBy(job => job.FinishedAt).Take(Batch);
        foreach (var id in await oldest.Select(job => job.Id).ToListAsync())
        {
            await UnlessRefusedAsync(id, jobs.DeleteAsync(id, job => job.FinishedAt < cutoff));
        }
    }

    /// <summary>A job that the database refuses must not keep the others from being swept.</summary>
    private async Task UnlessRefusedAsync(Guid jobId, Task repair)
    {
        try
        {
            await repair;
        }
        catch (Exception error) when (Database.IsRefusal(error))
        {
            LogRefused(jobId, error.GetBaseException().Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} cannot be swept: {Cause}")]
    private partial void LogRefused(Guid jobId, string cause);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} shard {Shard} lost its worker {Worker}")]
    private partial void LogLostWorker(Guid jobId, int shard, string? worker);

    [LoggerMessage(LogLevel.Warning, "The database cannot be swept: {Cause}")]
    private partial void LogFailed(Exception? error, string cause);
}
