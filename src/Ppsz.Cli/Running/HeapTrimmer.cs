namespace Ppsz.Cli.Running;

/// <summary>
/// Collects garbage sooner than the runtime would. A search's heap is a few large arrays, so a full collection takes
/// about a millisecond, while the arrays that reading and simplifying leave behind would add a fifth to the peak.
/// </summary>
internal sealed class HeapTrimmer
{
    private const long LeastGrowth = 2 << 20;

    private long limit = 2 * LeastGrowth;
    private static readonly string? Mode = Environment.GetEnvironmentVariable("TRIM");

    public void TrimIfGrown()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > limit && Mode != "0")
        {
            if (Mode == "2") GC.Collect(2, GCCollectionMode.Aggressive, true, true); else GC.Collect();
            var live = GC.GetTotalMemory(forceFullCollection: false);
            limit = live + Math.Max(LeastGrowth, live / 20);
        }
    }
}
