using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// What is left of a formula under the literals that are fixed so far. A symmetry is one of these clauses, which have
/// no false literal and no duplicate, because either would hide it. Propagation here scans whole clauses: there is
/// little of it, and it measures how much an assumption shortens them.
/// </summary>
internal sealed class ReducedFormula(ClauseSet input, Effort effort)
{
    // Reading a clause once for each of its literals takes quadratic time. So one that is longer than this propagates
    // only when the clauses are rewritten.
    private const int LongestPropagated = 256;

    // Testing a shorter clause again is cheaper than remembering it.
    private const int LongestRetested = 32;

    private readonly bool[] isTrue = new bool[2 * input.VariableCount];
    private readonly List<Lit> trail = [];

    // Each clause by its hash. Two that collide only make a symmetry go unnoticed.
    private readonly Dictionary<ulong, int> byHash = [];
    private readonly bool[] isMarked = new bool[2 * input.VariableCount];
    private readonly Lit[] image = new Lit[Math.Max(2, input.Width)];

    /// <summary>The clauses as of the last <see cref="Reduce"/>.</summary>
    public ClauseSet Clauses { get; private set; } = input;

    public bool IsRefuted { get; private set; }

    public int AssignedCount => trail.Count;

    /// <summary>Grows with each clause that propagation shortens, and the more, the shorter it gets.</summary>
    public long Shortening { get; set; }

    public bool IsTrue(Lit literal) => isTrue[literal.Code];

    public bool Occurs(Lit literal) => !Clauses.ClausesWith(literal).IsEmpty || !Clauses.ClausesWith(~literal).IsEmpty;

    public void Fix(Lit literal) => IsRefuted = IsRefuted || !Assume(literal);

    /// <summary>Makes the literal true and propagates it. Returns false at a conflict.</summary>
    public bool Assume(Lit literal)
    {
        var (next, isConsistent) = (trail.Count, Assign(literal));
        for (; isConsistent && next < trail.Count; next++)
        {
            foreach (var clause in Clauses.ClausesWith(~trail[next]))
            {
                isConsistent = isConsistent && Visit(Clauses[clause]);
            }
        }

        return isConsistent;
    }

    public void Undo(int assignedCount)
    {
        for (; trail.Count > assignedCount; trail.RemoveAt(trail.Count - 1))
        {
            isTrue[trail[^1].Code] = false;
        }
    }

    /// <summary>Whether each clause with this literal has another one that is true.</summary>
    public bool IsNeedless(Lit literal)
    {
        foreach (var clause in Clauses.ClausesWith(literal))
        {
            var isCovered = false;
            effort.Ticks += 4 + Clauses[clause].Length;
            foreach (var other in Clauses[clause])
            {
                isCovered |= other != literal && IsTrue(other);
            }

            if (!isCovered)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds clauses, propagates all units, and rewrites <see cref="Clauses"/> under what is fixed.</summary>
    public IEnumerable<Pause> Reduce(List<Lit[]> added)
    {
        for (List<Lit> units = []; !IsRefuted; (units, added) = ([], []))
        {
            var kept = new ClauseSetBuilder();
            byHash.Clear();
            for (var clause = 0; clause < Clauses.ClauseCount; clause++)
            {
                if (effort.Spend(Keep(Clauses[clause], kept, units)))
                {
                    yield return default;
                }
            }

            added.ForEach(clause => effort.Ticks += Keep(clause, kept, units));
            Clauses = kept.Over(Clauses.Names);
            effort.Ticks += (4L * Clauses.LiteralCount) + Clauses.VariableCount;
            units.ForEach(Fix);
            if (units.Count == 0)
            {
                break;
            }
        }
    }

    /// <summary>All breaking rests on this check: it permutes the variables, and maps clauses to clauses.</summary>
    public bool IsSymmetry(Permutation permutation)
    {
        effort.Ticks += 60L * permutation.Size;
        HashSet<int> tested = [];
        var images = permutation.Support.Select(literal => Lit.Of(permutation[literal].Variable, true));
        return images.OrderBy(literal => literal.Code).SequenceEqual(permutation.Support)
            && permutation.Support.All(literal => KeepsClausesWith(literal) && KeepsClausesWith(~literal));

        bool KeepsClausesWith(Lit literal)
        {
            foreach (var clause in Clauses.ClausesWith(literal))
            {
                var literals = Clauses[clause];
                if (literals.Length > LongestRetested && !tested.Add(clause))
                {
                    continue;
                }

                effort.Ticks += 15 + (10 * literals.Length);
                for (var place = 0; place < literals.Length; place++)
                {
                    image[place] = permutation[literals[place]];
                }

                var mapped = image.AsSpan(0, literals.Length);
                if (!byHash.TryGetValue(HashOf(mapped), out var found) || !AreEqual(mapped, Clauses[found]))
                {
                    return false;
                }
            }

            return true;
        }
    }

    private static ulong HashOf(ReadOnlySpan<Lit> clause)
    {
        var sum = 0UL;
        foreach (var literal in clause)
        {
            sum += new SplitMix((ulong)literal.Code).Next();
        }

        return sum;
    }

    private bool AreEqual(ReadOnlySpan<Lit> one, ReadOnlySpan<Lit> other)
    {
        var shared = 0;
        Mark(one, true);
        foreach (var literal in other)
        {
            shared += isMarked[literal.Code] ? 1 : 0;
        }

        Mark(one, false);
        return shared == one.Length && shared == other.Length;
    }

    private void Mark(ReadOnlySpan<Lit> clause, bool value)
    {
        foreach (var literal in clause)
        {
            isMarked[literal.Code] = value;
        }
    }

    /// <summary>Copies what is left of a clause, unless it is there already, and returns the ticks.</summary>
    private int Keep(ReadOnlySpan<Lit> clause, ClauseSetBuilder kept, List<Lit> units)
    {
        var (start, isSatisfied) = (kept.Literals.Count, false);
        foreach (var literal in clause)
        {
            isSatisfied |= IsTrue(literal);
            if (!IsTrue(~literal))
            {
                kept.Literals.Add(literal);
            }
        }

        var literals = CollectionsMarshal.AsSpan(kept.Literals);
        var left = literals[start..];
        if (isSatisfied
            || (!byHash.TryAdd(HashOf(left), kept.Starts.Count - 1) && byHash[HashOf(left)] is var twin
                && AreEqual(left, literals[kept.Starts[twin]..kept.Starts[twin + 1]])))
        {
            kept.Literals.RemoveRange(start, left.Length);
            return 4 + clause.Length;
        }

        IsRefuted |= left.IsEmpty;
        units.AddRange(left.Length == 1 ? left : []);
        kept.Starts.Add(kept.Literals.Count);
        return 20 + (3 * clause.Length);
    }

    private bool Assign(Lit literal)
    {
        if (!IsTrue(literal) && !IsTrue(~literal))
        {
            isTrue[literal.Code] = true;
            trail.Add(literal);
        }

        return IsTrue(literal);
    }

    private bool Visit(ReadOnlySpan<Lit> clause)
    {
        if (clause.Length > LongestPropagated)
        {
            effort.Ticks += 4;
            return true;
        }

        var (open, last) = (0, clause[0]);
        effort.Ticks += 4 + clause.Length;
        foreach (var literal in clause)
        {
            if (IsTrue(literal))
            {
                return true;
            }

            (open, last) = IsTrue(~literal) ? (open, last) : (open + 1, literal);
        }

        Shortening += open > 1 ? 1L << Math.Max(0, 42 - (2 * open)) : 0;
        return open > 1 || Assign(last);
    }
}
