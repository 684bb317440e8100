namespace Ppsz.Core.Search;

/// <summary>
/// How an engine ended. <see cref="ResumableSearch"/> checks it and turns it into a <see cref="SolveResult"/>.
/// </summary>
internal abstract record Outcome
{
    /// <param name="Values">The value of each variable of <see cref="SearchContext.Clauses"/>.</param>
    /// <param name="FoundBy">Who found it.</param>
    public sealed record Satisfiable(bool[] Values, FoundBy FoundBy) : Outcome;

    /// <summary>The whole space is closed, and the proof, if there is one, ends in the empty clause.</summary>
    public sealed record Unsatisfiable(FoundBy FoundBy) : Outcome
    {
        /// <summary>The submitted clauses that have no model under the assumptions, if not all are needed.</summary>
        public int[]? Core { get; init; }
    }

    /// <summary>An answer that the engine has checked itself, because it is not about the whole formula.</summary>
    public sealed record Answered(QueryResult Answer, FoundBy FoundBy) : Outcome;

    /// <summary>This shard's share of the space is closed.</summary>
    /// <param name="ClosingProof">Lines that derive the empty clause from the proofs of all shards.</param>
    /// <param name="Division">A hash of the way in which the space was divided among the shards.</param>
    public sealed record ShareClosed(string? ClosingProof, int Division) : Outcome
    {
        /// <summary>Assumptions that are enough for the conflict, if the other shares turn out closed too.</summary>
        public int[]? FailedAssumptions { get; init; }

        /// <summary>What goes into <see cref="FoundBy.Explanation"/> in that case.</summary>
        public string? Explanation { get; init; }
    }

    /// <summary>An analysis is complete, and has not come to know whether there is a solution.</summary>
    public sealed record Analyzed : Outcome;
}
