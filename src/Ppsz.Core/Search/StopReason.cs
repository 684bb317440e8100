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

    /// <summary>An analysis is complete, and did not need to decide whether there is a solution.</summary>
    public const string Analyzed = "analyzed";

    internal static string Advice(string reason, SolveOptions options)
    {
        var again = reason switch
        {
            TimeLimit or TickLimit => $"Continue with a larger {reason}.",
            Cancelled => "Run it again to get an answer.",
            Analyzed => "The analysis is complete. Solve the formula to get a verdict.",
            _ => "This algorithm has nothing left to try.",
        };
        return options.Algorithm switch
        {
            _ when options.Analysis is not null => again,
            "portfolio" => again,
            null or "general" => $"{again} For a structured or a large satisfiable formula, try algorithm=portfolio.",
            _ => $"{again} algorithm=general and algorithm=portfolio are faster, and can show that there is no solution.",
        };
    }
}
