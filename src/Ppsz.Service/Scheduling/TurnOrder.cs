using Ppsz.Service.Storage;

namespace Ppsz.Service.Scheduling;

/// <summary>
/// The order of the waiting shards. Those that are not large and have had little work are young and go first, which is
/// how a small job passes long ones. Within each of the two groups the earliest due goes first. Priority is only a head
/// start in time, so whoever waits long enough passes everyone who comes later.
/// </summary>
internal static class TurnOrder
{
    public const int MaxPriority = 100;
    public const int SecondsPerPriority = 3;

    private const double YouthSeconds = 1;

    public static bool IsYoung(JobRow job, double workedSeconds) =>
        !job.IsLarge && workedSeconds * (job.Options.Shards ?? 1) < YouthSeconds;

    /// <summary>When a shard of this job is due if it begins to wait now.</summary>
    public static DateTime Due(JobRow job) => Clock.Now.AddSeconds(-job.Priority * SecondsPerPriority);
}
