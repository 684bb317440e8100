using System.Threading.RateLimiting;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Http;

/// <summary>The limits that each API process keeps for each owner.</summary>
internal sealed class OwnerLimits(LimitSettings limits) : IDisposable
{
    private readonly PartitionedRateLimiter<string> submissions = PartitionedRateLimiter.Create<string, string>(owner =>
        RateLimitPartition.GetFixedWindowLimiter(owner, _ => new()
        {
            PermitLimit = limits.MaxSubmissionsPerMinute,
            Window = TimeSpan.FromMinutes(1),
        }));

    private readonly PartitionedRateLimiter<string> streams = PartitionedRateLimiter.Create<string, string>(owner =>
        RateLimitPartition.GetConcurrencyLimiter(owner, _ => new() { PermitLimit = limits.MaxOpenStreams }));

    public void CountSubmission(string owner, int jobs = 1)
    {
        using var permit = submissions.AttemptAcquire(owner, jobs);
        if (!permit.IsAcquired)
        {
            throw RefusalException.TooMany(
                $"The limit is {limits.MaxSubmissionsPerMinute} submissions a minute",
                nameof(limits.MaxSubmissionsPerMinute), retryAfter: 60);
        }
    }

    /// <summary>The stream counts until the result is disposed.</summary>
    public IDisposable OpenStream(string owner) => streams.AttemptAcquire(owner) is { IsAcquired: true } permit
        ? permit
        : throw RefusalException.TooMany(
            $"The limit is {limits.MaxOpenStreams} open event streams", nameof(limits.MaxOpenStreams),
            retryAfter: 5, "Close one, or poll.");

    public void Dispose()
    {
        submissions.Dispose();
        streams.Dispose();
    }
}
