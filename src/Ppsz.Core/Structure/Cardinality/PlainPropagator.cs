using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Unit propagation over chosen clauses of a formula. The solver's propagator would need a copy of the formula, and
/// cannot leave clauses out.
/// </summary>
internal sealed class PlainPropagator(ClauseSet formula, Effort effort)
{
    private const int TicksPerClause = 12;
    private const int MostTicksPerAssumption = 1 << 18;

    private readonly bool[] isTrue = new bool[2 * formula.VariableCount];
    private readonly List<Lit> trail = [];
    private int propagated;

    public ClauseSet Formula => formula;

    /// <summary>How many literals the formula's units leave of each clause, or 0 if they satisfy it.</summary>
    public int[] Sizes { get; } = new int[formula.ClauseCount];

    /// <summary>Whether the units contradict each other, or the assumptions do.</summary>
    public bool HasConflict { get; private set; }

    /// <summary>The assumptions and what they imply.</summary>
    public ReadOnlySpan<Lit> Trail => CollectionsMarshal.AsSpan(trail);

    public bool IsTrue(Lit literal) => isTrue[literal.Code];

    public bool IsFree(Lit literal) => !IsTrue(literal) && !IsTrue(~literal);

    public Lit[] FreeLiterals(int clause) => Array.FindAll([.. formula[clause]], IsFree);

    /// <summary>Propagates the formula's units, for good. After the deadline it is of no further use.</summary>
    public IEnumerable<Pause> Start(long deadline)
    {
        for (var clause = 0; (clause < formula.ClauseCount || propagated < trail.Count) && !HasConflict;)
        {
            // A long clause whose literals turn false one by one takes quadratic time.
            if (effort.Ticks >= deadline)
            {
                yield break;
            }

            if (propagated < trail.Count)
            {
                Follow(_ => true);
            }
            else if (formula[clause++].Length < 2)
            {
                Visit(clause - 1);
            }

            if (effort.Spend(1))
            {
                yield return default;
            }
        }

        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            Sizes[clause] = trail.Count == 0 ? formula[clause].Length : SizeOf(clause);
            if (effort.Spend(1))
            {
                yield return default;
            }
        }

        trail.Clear();
        propagated = 0;
    }

    /// <summary>Makes a literal true and propagates, up to a limit. Returns whether there is no conflict.</summary>
    public bool Assume(Lit literal, Predicate<int> isChosen)
    {
        HasConflict |= IsTrue(~literal);
        if (IsFree(literal))
        {
            Assign(literal);
        }

        var deadline = effort.Ticks + MostTicksPerAssumption;
        while (propagated < trail.Count && !HasConflict && effort.Ticks < deadline)
        {
            Follow(isChosen);
        }

        return !HasConflict;
    }

    /// <summary>Assumes a literal, and propagates by the binary clauses.</summary>
    public void Probe(Lit literal) => Assume(literal, clause => Sizes[clause] == 2);

    /// <summary>Takes all assumptions back.</summary>
    public void Reset()
    {
        trail.ForEach(literal => isTrue[literal.Code] = false);
        trail.Clear();
        (propagated, HasConflict) = (0, false);
    }

    private void Assign(Lit literal)
    {
        effort.Ticks += TicksPerClause;
        isTrue[literal.Code] = true;
        trail.Add(literal);
    }

    private void Follow(Predicate<int> isChosen)
    {
        foreach (var clause in formula.ClausesWith(~trail[propagated++]))
        {
            effort.Ticks += 4;
            if (isChosen(clause))
            {
                Visit(clause);
            }
        }
    }

    private void Visit(int clause)
    {
        effort.Ticks += TicksPerClause;
        Lit? free = null;
        foreach (var literal in formula[clause])
        {
            effort.Ticks++;
            if (!IsTrue(~literal))
            {
                if (free is not null || IsTrue(literal))
                {
                    return;
                }

                free = literal;
            }
        }

        HasConflict |= free is null;
        if (free is { } unit)
        {
            Assign(unit);
        }
    }

    private int SizeOf(int clause)
    {
        var (size, isSatisfied) = (0, false);
        foreach (var literal in formula[clause])
        {
            effort.Ticks++;
            (size, isSatisfied) = (size + (IsFree(literal) ? 1 : 0), isSatisfied || IsTrue(literal));
        }

        return isSatisfied ? 0 : size;
    }
}
