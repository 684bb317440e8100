using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>One row of <see cref="AlgorithmTable"/>.</summary>
public sealed class AlgorithmInfo
{
    internal AlgorithmInfo(Func<SearchContext, IEngine> create) => Create = create;

    /// <summary>The value of the <c>algorithm</c> option.</summary>
    public required string Name { get; init; }

    /// <summary>What it does, in a sentence.</summary>
    public required string Summary { get; init; }

    /// <summary>The paper and the place in it.</summary>
    public required string Source { get; init; }

    /// <summary>Its proven running time.</summary>
    public required string Bound { get; init; }

    /// <summary>Whether it needs no random choice. The others are reproducible from their seed.</summary>
    public required bool Deterministic { get; init; }

    /// <summary>Whether it answers unsatisfiable for every formula without a solution, given time.</summary>
    public required bool Complete { get; init; }

    /// <summary>The options that it takes besides those that every algorithm takes.</summary>
    public required IReadOnlyList<string> Options { get; init; }

    /// <summary>The values that <c>heuristic</c> may have, the default first.</summary>
    public IReadOnlyList<string> Heuristics { get; init; } = [];

    /// <summary>
    /// Whether <c>tau</c> serves only the heuristic of that name, so that setting it chooses that heuristic.
    /// </summary>
    internal bool TauIsTheHeuristics { get; init; }

    internal Func<SearchContext, IEngine> Create { get; }
}
