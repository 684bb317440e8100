namespace Ppsz.Core.Search;

/// <summary>The threads and the output that the caller gives a search, and which shard it is.</summary>
public sealed record SearchSetup
{
    /// <summary>How many threads may work on the search. The result and the proof do not depend on it.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Which of <see cref="SolveOptions.Shards"/> to run, counted from 0.</summary>
    public int Shard { get; init; }

    /// <summary>
    /// Receives the DRAT text as it grows, if <see cref="SolveOptions.Proof"/> is set. A restored search writes what
    /// follows the text that had been written when <see cref="ResumableSearch.Save"/> returned. A search writes text
    /// whatever form the options ask for, and a <see cref="ProofConverter"/> makes that form of it. Solving in one call
    /// does so by itself.
    /// </summary>
    public Stream? Proof { get; init; }

    /// <summary>
    /// Gets each solution of the <c>solutions</c> analysis as it is found, however many there are. As with the proof, a
    /// restored search goes on from those that had been given when it was saved.
    /// </summary>
    public Action<IReadOnlyList<int>>? OnSolution { get; init; }

    /// <summary>The same for the answer to each query of an incremental formula, always with its model.</summary>
    public Action<QueryResult>? OnAnswer { get; init; }

    /// <summary>
    /// The search ends with <see cref="StopReason.MemoryLimit"/> once its own count of its memory
    /// is above this. The same limit always ends it at the same tick, and changes nothing before that.
    /// </summary>
    public long? MaxMemoryBytes { get; init; }

    /// <summary>For tests; see <see cref="SearchContext.IntervalDivisor"/>.</summary>
    internal int IntervalDivisor { get; init; } = 1;
}
