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

        // A follower that implies the leader already would be picked again in every round.
        List<Lit> followers = isFlipped
            ? [~first]
            : [.. leader.Followers.Where(follower => orbit.Contains(follower) && !Fails([follower, ~first]))];
        foreach (var follower in followers)
        {
            Lit[] clause = isFlipped ? [first] : [first, ~follower];
            log?.AddRenaming(clause, PairsOf(orbit.WitnessFor(follower)));
            clauses.Add(clause);
            if (effort.Spend(50))
            {
                yield return default;
            }
        }

        if (isFlipped)
        {
            formula.Fix(first);
        }
        else if (followers.Count > 0)
        {
            foreach (var pause in Probe(first, followers))
            {
                yield return pause;
            }
        }
    }

    /// <summary>Fixes the negation of each literal that leads to a conflict.</summary>
    public IEnumerable<Pause> FixFailed(IEnumerable<Lit> literals)
    {
        foreach (var literal in literals.TakeWhile(_ => !formula.IsRefuted))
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

    private static (Lit, Lit)[] PairsOf(Permutation symmetry) =>
        [.. symmetry.Support.Select(literal => (literal, symmetry[literal]))];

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
        foreach (var follower in followers)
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
