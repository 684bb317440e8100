using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Does the work at the leaves of a tree: it sets the variables that its proof heuristic forces, and guesses the next
/// one in the order. It may remember things from leaf to leaf, but nothing that it does after <see cref="Reset"/>
/// depends on what it did before. So any thread's look-ahead can continue any tree, with the same result.
/// </summary>
internal interface ILookahead
{
    /// <summary>The work since <see cref="Reset"/>.</summary>
    long Ticks { get; }

    /// <summary>The part of <see cref="Ticks"/> that went into replaying the path to the first leaf.</summary>
    long SetupTicks => 0;

    /// <summary>Gets ready for another tree.</summary>
    /// <param name="placements">Each variable's placement, or nothing for order 0, in which they all tie.</param>
    /// <param name="rootUnits">Literals that the proof has as unit clauses.</param>
    void Reset(ReadOnlyMemory<int> placements, ReadOnlyMemory<Lit> rootUnits);

    /// <summary>
    /// Expands the last leaves of an unfinished tree. Returns a model if it meets one; the tree is then of no more use.
    /// </summary>
    bool[]? Expand(SearchTree tree, CancellationToken cancellation);
}
