using System.Diagnostics;
using Npgsql;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// Ends a turn that could not be saved. The shard returns to the queue as it was last saved, and is not charged for
/// the lost work. It is no longer young, so that it holds up no others while it waits.
/// </summary>
internal sealed class HandBack(Lease lease, RetryPolicy retries, WorkerSettings settings)
{
    /// <summary>No turn counts for more than this share of the limit, however long an outage has made it.</summary>
    private const double MostForOneRefusal = 0.2;

    private readonly Stopwatch turn = Stopwatch.StartNew();

    /// <summary>Lets the shard wait until a worker has <paramref name="need"/> bytes free.</summary>
    public JobRow ForMemory(long need) => retries.Insist(() => lease.EndAsync((job, shard) =>
        Requeue(job, shard, shard.Saved with { MemoryBytes = need })));

    /// <summary>
    /// Fails the job once its turns have been refused for long enough with nothing saved between them. That takes a
    /// write too, so it cannot happen during an outage.
    /// </summary>
    public JobRow AfterRefusal(Exception refusal)
    {
        retries.Rest();
        var seconds = Math.Min(turn.Elapsed.TotalSeconds, MostForOneRefusal * settings.MaxRefusalSeconds);
        var insisting = Stopwatch.StartNew();

        // Deleting chunks may be the very statement that takes too long.
        return retries.Insist(async () =>
        {
            try
            {
                return await lease.EndAsync((job, shard) => Charge(job, shard, seconds, refusal), keepsChunks: true);
            }
            catch (Exception error) when (Database.IsRefusal(error)
                && insisting.Elapsed.TotalSeconds > settings.MaxRefusalSeconds)
            {
                return await FailAsync(error);
            }
        });
    }

    /// <summary>The server's own words could name users and paths, so only the log has them.</summary>
    private static string CauseOf(Exception refusal)
    {
        var how = refusal.GetBaseException() switch
        {
            PostgresException { SqlState: PostgresErrorCodes.QueryCanceled } => "it ran into statement_timeout",
            PostgresException error => $"SQLSTATE {error.SqlState}",
            _ => "it gave no answer",
        };
        return $"The database kept refusing a statement of this job: {how}. The service's log has the details.";
    }

    private void Charge(JobRow job, ShardRow shard, double seconds, Exception refusal)
    {
        var refused = (shard.Saved.RefusedSeconds ?? 0) + seconds;
        if (refused < settings.MaxRefusalSeconds)
        {
            Requeue(job, shard, shard.Saved with { RefusedSeconds = refused });
        }
        else if (job.DratToConvert(shard) is not null)
        {
            job.EndConversion(shard, lrat: null, CauseOf(refusal));
        }
        else
        {
            job.Fail(CauseOf(refusal));
        }
    }

    /// <summary>If the database takes no write to this job at all, the worker leaves it to the sweeper.</summary>
    private async Task<JobRow> FailAsync(Exception refusal)
    {
        try
        {
            return await lease.EndAsync((job, _) => job.Fail(CauseOf(refusal)), keepsChunks: true);
        }
        catch (Exception error) when (Database.IsRefusal(error))
        {
            throw new LeaseLostException();
        }
    }

    private void Requeue(JobRow job, ShardRow shard, SavedWork saved)
    {
        (shard.Saved, shard.WorkedSeconds) = (saved, lease.SavedSeconds);
        job.EndTurn(shard);
        shard.Young = false;
    }
}
