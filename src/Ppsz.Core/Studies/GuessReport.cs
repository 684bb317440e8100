namespace Ppsz.Core.Studies;

/// <summary>How the order and the solution of a run are drawn.</summary>
internal enum RunLaw
{
    /// <summary>Q of Scheder and Steinberger: a uniform order, and a fair coin for each liquid variable.</summary>
    Q,

    /// <summary>Their R: a uniform literal among those that keep the formula satisfiable, again and again.</summary>
    R,

    /// <summary>A uniform order, and the solution that the options give.</summary>
    OneSolution,
}

/// <summary>A number, with its 95% confidence interval if it was sampled.</summary>
internal sealed record Estimate(double Value, double? Low = null, double? High = null);

/// <summary>
/// The probabilities that a variable is guessed because it is liquid, and although it is frozen, and that it comes
/// first.
/// </summary>
internal sealed record VariableGuesses(int Variable, double Liquid, double Missed, double First);

/// <summary>The guesses of a run in expectation. A formula without a solution has only a success probability.</summary>
internal sealed record GuessReport(string? Heuristic, int? Tau, bool Exact)
{
    /// <summary>How many runs were sampled. A limit may have left it at fewer than were asked for.</summary>
    public long? Samples { get; init; }

    /// <summary>C = I + J, the length of the encoding.</summary>
    public Estimate? Guessed { get; init; }

    /// <summary>I: the variables that are liquid when their turn comes.</summary>
    public Estimate? Liquid { get; init; }

    /// <summary>J: the frozen variables that the heuristic fails to force.</summary>
    public Estimate? Missed { get; init; }

    /// <summary>That one try of <c>ppsz</c> finds a solution, or the given one.</summary>
    public Estimate? SuccessProbability { get; init; }

    /// <summary>D(R‖Q) in bits.</summary>
    public Estimate? Divergence { get; init; }

    /// <summary>An order drawn from R, together with the result's model.</summary>
    public int[]? Order { get; init; }

    public VariableGuesses[]? Variables { get; init; }
}
