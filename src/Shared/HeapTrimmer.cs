namespace Ppsz.Shared;

/// <summary>
/// Collects garbage sooner than the runtime would. A search's heap is a few large arrays, so a full collection takes
/// about a millisecond, while the arrays that reading and simplifying leave behind would add a fifth to the peak.
/// </summary>
internal sealed class HeapTrimmer
{
    private const long LeastGrowth = 2 << 20;

    private long limit = 2 * LeastGrowth;

    public void TrimIfGrown()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > limit)
        {
            GC.Collect();
            var live = GC.GetTotalMemory(forceFullCollection: false);
            limit = live + Math.Max(LeastGrowth, live / 20);
        }
    }
}
