using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>How far <see cref="VariableElimination"/> may go for one variable.</summary>
/// <param name="Growth">How many clauses it may add to the formula; below 256.</param>
/// <param name="Width">
/// No resolvent is wider than this, unless the formula loses clauses by it or the variable is the output of a gate.
/// </param>
internal readonly record struct EliminationLimits(int Growth, int Width = int.MaxValue);

/// <summary>
/// Bounded variable elimination (Eén and Biere, 2005): replaces a variable's clauses by their resolvents if those are
/// not many more. A variable costs the product of its two literals' numbers of clauses, and the cheapest go first. That
/// includes pure literals, which have no resolvents at all.
/// </summary>
internal sealed class VariableElimination(Occurrences formula, Reconstruction reconstruction, EliminationLimits limits)
{
    private const int MostPairs = 1600;
    private const int WidestClause = 100;

    private readonly EliminationLimits limits = limits;
    private readonly LiteralMarks marks = formula.Database.Marks;
    private readonly Definitions definitions = new(formula);
    private readonly PriorityQueue<int, long> schedule = new(formula.VariableCount);
    private readonly bool[] isScheduled = new bool[formula.VariableCount];

    // For a variable that was turned down only for its growth, that growth; otherwise 0.
    private readonly byte[] neededGrowth = new byte[formula.VariableCount];

    [NotSaved]
    private readonly List<Lit> resolvents = [];

    [NotSaved]
    private readonly List<int> ends = [];

    // Starts at 0, so that the eliminations that add nothing come before those that do.
    private int growth;

    public int Eliminated { get; private set; }

    /// <summary>
    /// Allows more growth and schedules the variables that were waiting for it, or returns false at the limit.
    /// </summary>
    public bool Relax()
    {
        if (growth == limits.Growth)
        {
            return false;
        }

        growth = Math.Min(limits.Growth, Math.Max(4, 2 * growth));
        formula.Ticks += neededGrowth.Length;
        for (var variable = 0; variable < neededGrowth.Length; variable++)
        {
            if (neededGrowth[variable] > 0 && neededGrowth[variable] <= growth)
            {
                formula.Touched?.Add(variable);
            }
        }

        return true;
    }

    public void Schedule(int variable)
    {
        formula.Ticks += formula.VisitCost;
        var isCandidate = !isScheduled[variable] && formula.CountOf(variable) > 0;
        if (isCandidate && PairsOf(variable) is <= MostPairs and var pairs
            && !formula.Database.Variables.IsFrozen(variable))
        {
            isScheduled[variable] = true;
            schedule.Enqueue(variable, (pairs << 32) | (uint)variable);
        }
    }

    /// <summary>Tries the next variable, or returns false if there is none. It may leave pending units.</summary>
    public bool TryNext()
    {
        Debug.Assert(!formula.HasPendingUnits);
        if (!schedule.TryDequeue(out var variable, out var priority))
        {
            return false;
        }

        formula.Ticks += 4 * formula.VisitCost;
        isScheduled[variable] = false;
        if (PairsOf(variable) > priority >> 32)
        {
            Schedule(variable);
        }
        else if (formula.CountOf(variable) > 0 && !formula.Database.Variables.IsFrozen(variable))
        {
            TryToEliminate(variable);
        }

        return true;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(schedule.UnorderedItems, item => schedule.Enqueue(item.Element, item.Priority));
        state.Serialize(isScheduled.AsSpan());
        state.Serialize(neededGrowth.AsSpan());
        state.Serialize(ref growth);
        Eliminated = state.Exchange(Eliminated);
    }

    private void TryToEliminate(int variable)
    {
        neededGrowth[variable] = 0;
        var pivot = Lit.Of(variable, true);
        pivot = formula.CountOf(pivot) <= formula.CountOf(~pivot) ? pivot : ~pivot;
        var before = formula.CountOf(variable);
        resolvents.Clear();
        ends.Clear();
        if (formula.CountOf(pivot) > 0 && (HasWideClause(pivot) || HasWideClause(~pivot) || !Resolve(pivot, before)))
        {
            return;
        }

        if (ends.Count > before + growth)
        {
            neededGrowth[variable] = (byte)(ends.Count - before);
            return;
        }

        var start = 0;
        foreach (var end in ends)
        {
            formula.Derive(CollectionsMarshal.AsSpan(resolvents)[start..end]);
            start = end;
        }

        // For a model it is enough to start from ¬pivot, and to flip it if one of the pivot's clauses is false.
        RemoveClausesWith(pivot, arePushed: true);
        RemoveClausesWith(~pivot, arePushed: reconstruction.CanRestore);
        if (!reconstruction.CanRestore)
        {
            reconstruction.Push(~pivot);
        }

        formula.Database.Variables.Eliminate(variable);
        Eliminated++;
    }

    private void RemoveClausesWith(Lit literal, bool arePushed)
    {
        foreach (var clause in formula.ClausesWith(literal))
        {
            if (arePushed)
            {
                reconstruction.Push(literal, formula.Arena[clause]);
            }

            if (reconstruction.CanRestore)
            {
                formula.Arena.HeaderOf(clause).Marks &= ~ClauseMarks.Owned;
            }

            formula.Remove(clause);
        }
    }

    private long PairsOf(int variable) =>
        (long)formula.CountOf(Lit.Of(variable, true)) * formula.CountOf(Lit.Of(variable, false));

    private bool HasWideClause(Lit literal)
    {
        foreach (var clause in formula.ClausesWith(literal))
        {
            formula.Ticks += formula.VisitCost;
            if (formula.Arena.SizeOf(clause) > WidestClause)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Collects the resolvents that would replace <paramref name="before"/> clauses, unless they break a bound.
    /// </summary>
    private bool Resolve(Lit pivot, int before)
    {
        var isDefined = definitions.Find(pivot);
        var most = before + limits.Growth;
        foreach (var first in formula.ClausesWith(pivot))
        {
            marks.Reset(formula.Arena[first]);
            var needsAll = !isDefined || definitions.Has(first);
            foreach (var second in formula.ClausesWith(~pivot))
            {
                var isNeeded = needsAll || definitions.Has(second);
                var size = isNeeded ? AddResolvent(pivot, formula.Arena[first], formula.Arena[second]) : 0;
                most = size > limits.Width && !isDefined ? before - 1 : most;
                if (ends.Count > most || size > WidestClause)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Returns the resolvent's size, or 0 for a tautology. The first clause is marked.</summary>
    private int AddResolvent(Lit pivot, ReadOnlySpan<Lit> first, ReadOnlySpan<Lit> second)
    {
        formula.Ticks += 4 + first.Length + second.Length;
        var start = resolvents.Count;
        foreach (var literal in second)
        {
            if (literal != ~pivot && !marks.Has(literal))
            {
                if (marks.Has(~literal))
                {
                    CollectionsMarshal.SetCount(resolvents, start);
                    return 0;
                }

                resolvents.Add(literal);
            }
        }

        foreach (var literal in first)
        {
            if (literal != pivot)
            {
                resolvents.Add(literal);
            }
        }

        ends.Add(resolvents.Count);
        return resolvents.Count - start;
    }
}
