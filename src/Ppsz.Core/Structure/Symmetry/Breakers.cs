using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// The clauses that break the symmetry, and their steps in the proof. None is ever deleted, so where the proofs of
/// shards are joined, the later copies of the steps follow by unit propagation.
/// </summary>
internal sealed class Breakers(ReducedFormula formula, ProofLog? log, Effort effort)
{
    // On a ring, each of n peers costs n ticks, and has a witness of that size. Any of them may be left out.
    private const long MostTicksAtOnce = 1 << 28;

    private readonly List<Lit[]> clauses = [];
    private int taken;

    public int Count => clauses.Count;

    public List<Lit[]> TakeNew()
    {
        var added = clauses[taken..];
        taken = clauses.Count;
        return added;
    }

    /// <summary>All but the binary clauses that the units satisfy.</summary>
    public List<Lit[]> Needed() =>
        clauses.FindAll(clause => clause.Length == 1 || !Array.Exists(clause, formula.IsTrue));

    /// <summary>Requires the pivot to be true if a peer in its orbit is, and fixes what that implies.</summary>
    public IEnumerable<Pause> Break(Pivot pivot, Orbit orbit)
    {
        var first = pivot.Literal;
        var isFlipped = orbit.Contains(~first);
        var deadline = effort.Ticks + MostTicksAtOnce;
        if (isFlipped && TryAdd([first], orbit, ~first, deadline))
        {
            formula.Fix(first);
        }

        List<Lit> peers = [];
        foreach (var peer in WhileTicksLast(isFlipped ? [] : pivot.Peers.Where(orbit.Contains)))
        {
            // A peer that implies the pivot already would be picked again in every round.
            if (!Fails([peer, ~first]) && TryAdd([first, ~peer], orbit, peer, deadline))
            {
                peers.Add(peer);
            }

            if (effort.Spend(0))
            {
                yield return default;
            }
        }

        foreach (var pause in peers.Count > 0 ? Probe(first, peers) : [])
        {
            yield return pause;
        }
    }

    /// <summary>Fixes the negation of each literal that leads to a conflict.</summary>
    public IEnumerable<Pause> FixFailed(IEnumerable<Lit> literals)
    {
        foreach (var literal in WhileTicksLast(literals).TakeWhile(_ => !formula.IsRefuted))
        {
            if (Fails([literal]))
            {
                Fix(~literal);
            }

            if (effort.Spend(20))
            {
                yield return default;
            }
        }
    }

    private IEnumerable<Lit> WhileTicksLast(IEnumerable<Lit> literals)
    {
        var deadline = effort.Ticks + MostTicksAtOnce;
        return literals.TakeWhile(_ => effort.Ticks < deadline);
    }

    /// <summary>Adds a peer's clause, unless a proof needs a witness that the deadline leaves unmade.</summary>
    private bool TryAdd(Lit[] clause, Orbit orbit, Lit peer, long deadline)
    {
        if (log is not null)
        {
            if (orbit.WitnessFor(peer, deadline) is not { } witness)
            {
                return false;
            }

            log.AddRenaming(clause, [.. witness.Support.Select(literal => (literal, witness[literal]))]);
        }

        clauses.Add(clause);
        effort.Ticks += 50;
        return true;
    }

    /// <summary>
    /// The new clauses are not yet among those of the formula, so what they imply is assumed by hand. A peer that
    /// is never needed once the pivot is true is fixed by the RAT rule.
    /// </summary>
    private IEnumerable<Pause> Probe(Lit pivot, List<Lit> peers)
    {
        if (Fails([~pivot, .. peers.Select(peer => ~peer)]))
        {
            Fix(pivot);
        }

        List<Lit> needless = [];
        var fixedCount = formula.AssignedCount;
        var isConsistent = !formula.IsRefuted && formula.Assume(pivot);
        foreach (var peer in WhileTicksLast(peers))
        {
            var count = formula.AssignedCount;
            if (!isConsistent || !formula.Assume(peer) || formula.IsNeedless(peer))
            {
                needless.Add(peer);
            }

            formula.Undo(count);
            if (effort.Spend(20))
            {
                yield return default;
            }
        }

        formula.Undo(fixedCount);
        needless.ForEach(peer => Fix(~peer));
    }

    private bool Fails(Lit[] literals)
    {
        var fixedCount = formula.AssignedCount;
        var fails = !Array.TrueForAll(literals, formula.Assume);
        formula.Undo(fixedCount);
        return fails;
    }

    private void Fix(Lit literal)
    {
        if (!formula.IsRefuted && !formula.IsTrue(literal))
        {
            log?.Add(literal);
            clauses.Add([literal]);
            formula.Fix(literal);
        }
    }
}
