namespace Ppsz.Core.Search;

/// <summary>The values of <see cref="SolveResult.Reason"/>.</summary>
public static class StopReason
{
    /// <summary>The time limit ran out.</summary>
    public const string TimeLimit = "timeLimit";

    /// <summary>The tick limit ran out.</summary>
    public const string TickLimit = "tickLimit";

    /// <summary>The user stopped the search.</summary>
    public const string Cancelled = "cancelled";

    /// <summary>The algorithm tried all that it can try, and that proves nothing.</summary>
    public const string Exhausted = "exhausted";

    internal static string Advice(string reason, SolveOptions options)
    {
        var again = reason switch
        {
            TimeLimit or TickLimit => $"Continue with a larger {reason}.",
            Cancelled => "Run it again to get an answer.",
            _ => "This algorithm has nothing left to try.",
        };
        return options.Algorithm switch
        {
            "portfolio" => again,
            null or "general" => $"{again} For a structured or a large satisfiable formula, try algorithm=portfolio.",
            _ => $"{again} algorithm=general and algorithm=portfolio are faster, and can show that there is no solution.",
        };
    }
}
