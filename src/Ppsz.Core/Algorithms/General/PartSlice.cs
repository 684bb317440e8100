using System.Diagnostics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Searches one part of the lead's tree for some ticks. It works on a copy, so that a cancellation loses only this
/// slice.
/// </summary>
internal sealed class PartSlice(LookaheadPool lookaheads, ProofLog? log) : ISlice
{
    private SearchTree copy = new();
    private ReadOnlyMemory<Lit> rootUnits;
    private long budget;

    public Part Part { get; private set; } = new();

    public long Ticks { get; private set; }

    public bool[]? Model { get; private set; }

    public PartSlice Plan(Part part, long ticks, ReadOnlyMemory<Lit> units)
    {
        Debug.Assert(part is { IsForeign: false, Tree.IsFinished: false });
        (Part, budget, rootUnits) = (part, ticks, units);
        return this;
    }

    public void Run(int thread, CancellationToken cancellation)
    {
        using var loan = lookaheads.Borrow(thread, cancellation);
        var lookahead = loan.Lookahead;
        lookahead.Reset(placements: default, rootUnits);
        log?.Clear();
        copy.CopyFrom(Part.Tree);
        (copy.Log, copy.Random) = (log, lookaheads.LeadRandom);
        Model = loan.Grow(copy, budget, cancellation);
        Ticks = lookahead.Ticks + 1;
    }

    /// <summary>Puts the work into the part, and its lemmas into the proof.</summary>
    public void Commit(ProofLog? proof)
    {
        (Part.Tree, copy) = (copy, Part.Tree);
        proof?.Take(log);
    }
}
