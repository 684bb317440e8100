namespace Ppsz.Core.Search;

/// <summary>The values of <see cref="SolveResult.Reason"/>.</summary>
public static class StopReason
{
    /// <summary>The time limit ran out.</summary>
    public const string TimeLimit = "timeLimit";

    /// <summary>The tick limit ran out.</summary>
    public const string TickLimit = "tickLimit";

    /// <summary>The host has no room for more solutions.</summary>
    public const string SizeLimit = "sizeLimit";

    /// <summary>The search has outgrown the memory that it may have.</summary>
    public const string MemoryLimit = "memoryLimit";

    /// <summary>The user stopped the search.</summary>
    public const string Cancelled = "cancelled";

    /// <summary>The algorithm tried all that it can try, and that proves nothing.</summary>
    public const string Exhausted = "exhausted";

    /// <summary>An analysis is complete, and did not need to decide whether there is a solution.</summary>
    public const string Analyzed = "analyzed";
}
