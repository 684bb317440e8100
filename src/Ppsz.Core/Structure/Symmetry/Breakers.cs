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
    // On a ring, each of n followers costs n ticks, and has a witness of that size. Any of them may be left out.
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

    /// <summary>Requires the leader to be true if a follower in its orbit is, and fixes what that implies.</summary>
    public IEnumerable<Pause> Break(Leader leader, Orbit orbit)
    {
        var first = leader.Literal;
        var isFlipped = orbit.Contains(~first);
        var deadline = effort.Ticks + MostTicksAtOnce;
        if (isFlipped && TryAdd([first], orbit, ~first, deadline))
        {
            formula.Fix(first);
        }

        List<Lit> followers = [];
        foreach (var follower in WhileTicksLast(isFlipped ? [] : leader.Followers.Where(orbit.Contains)))
        {
            // A follower that implies the leader already would be picked again in every round.
            if (!Fails([follower, ~first]) && TryAdd([first, ~follower], orbit, follower, deadline))
            {
                followers.Add(follower);
            }

            if (effort.Spend(0))
            {
                yield return default;
            }
        }

        foreach (var pause in followers.Count > 0 ? Probe(first, followers) : [])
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

    /// <summary>Adds a follower's clause, unless a proof needs a witness that the deadline leaves unmade.</summary>
    private bool TryAdd(Lit[] clause, Orbit orbit, Lit follower, long deadline)
    {
        if (log is not null)
        {
            if (orbit.WitnessFor(follower, deadline) is not { } witness)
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
    /// The new clauses are not yet among those of the formula, so what they imply is assumed by hand. A follower that
    /// is never needed once the leader is true is fixed by the RAT rule.
    /// </summary>
    private IEnumerable<Pause> Probe(Lit leader, List<Lit> followers)
    {
        if (Fails([~leader, .. followers.Select(follower => ~follower)]))
        {
            Fix(leader);
        }

        List<Lit> needless = [];
        var fixedCount = formula.AssignedCount;
        var isConsistent = !formula.IsRefuted && formula.Assume(leader);
        foreach (var follower in WhileTicksLast(followers))
        {
            var count = formula.AssignedCount;
            if (!isConsistent || !formula.Assume(follower) || formula.IsNeedless(follower))
            {
                needless.Add(follower);
            }

            formula.Undo(count);
            if (effort.Spend(20))
            {
                yield return default;
            }
        }

        formula.Undo(fixedCount);
        needless.ForEach(follower => Fix(~follower));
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
