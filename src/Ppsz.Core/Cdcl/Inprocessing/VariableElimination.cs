using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Bounded variable elimination (Eén and Biere, 2005): replaces a variable's clauses by their resolvents if those are
/// not many more. The variables with the fewest pairs of clauses go first.
/// </summary>
/// <param name="formula">The formula to rewrite.</param>
/// <param name="marks">Scratch memory.</param>
/// <param name="width">
/// The widest resolvent, unless the variable is a gate's output or the formula loses clauses.
/// </param>
/// <param name="mostGrowth">The highest value that <see cref="Growth"/> will have.</param>
internal sealed class VariableElimination(WorkingFormula formula, LiteralMarks marks, int width, int mostGrowth)
{
    private const int MostPairs = 1600;
    private const int WidestClause = 100;

    private readonly Definitions definitions = new(formula, marks);
    private readonly PriorityQueue<int, long> schedule = new();
    private readonly bool[] isScheduled = new bool[formula.VariableCount];

    // For a variable that was turned down only for its growth, that growth; otherwise 0.
    private readonly byte[] neededGrowth = new byte[formula.VariableCount];
    private readonly List<Lit> resolvents = [];
    private readonly List<int> ends = [];

    /// <summary>How many clauses one elimination may add to the formula.</summary>
    public int Growth { get; private set; }

    /// <summary>Allows more growth, and schedules the variables that were waiting for it.</summary>
    public IEnumerable<Pause> Relax()
    {
        Growth = Math.Min(mostGrowth, Math.Max(4, 2 * Growth));
        for (var variable = 0; variable < neededGrowth.Length; variable++)
        {
            if (neededGrowth[variable] > 0 && neededGrowth[variable] <= Growth)
            {
                Schedule(variable);
            }

            if (formula.EndPiece())
            {
                yield return default;
            }
        }
    }

    public void Schedule(int variable)
    {
        formula.Ticks += WorkingFormula.VisitCost;
        if (!isScheduled[variable] && PairsOf(variable) is <= MostPairs and var pairs)
        {
            isScheduled[variable] = true;
            schedule.Enqueue(variable, (pairs << 32) | (uint)variable);
        }
    }

    /// <summary>The next variable to try, if there is one.</summary>
    public int? TakeNext()
    {
        while (schedule.TryDequeue(out var variable, out var priority))
        {
            formula.Ticks += 4 * WorkingFormula.VisitCost;
            isScheduled[variable] = false;
            if (PairsOf(variable) <= priority >> 32)
            {
                return variable;
            }

            Schedule(variable);
        }

        return null;
    }

    /// <summary>Needs a formula without pending units, and may leave some.</summary>
    public void TryToEliminate(int variable)
    {
        neededGrowth[variable] = 0;
        var pivot = Lit.Of(variable, formula.CountOf(Lit.Of(variable, true)) <= formula.CountOf(Lit.Of(variable, false)));
        var before = formula.CountOf(pivot) + formula.CountOf(~pivot);
        if (before == 0 || HasWideClause(pivot) || HasWideClause(~pivot) || !Resolve(pivot, before))
        {
            return;
        }

        if (ends.Count > before + Growth)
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

        foreach (var clause in formula.ClausesWith(pivot))
        {
            formula.Reconstruction.Push(pivot, formula.Store[clause]);
            formula.Remove(clause);
        }

        formula.Reconstruction.Push(~pivot);
        foreach (var clause in formula.ClausesWith(~pivot))
        {
            formula.Remove(clause);
        }
    }

    private long PairsOf(int variable) =>
        (long)formula.CountOf(Lit.Of(variable, true)) * formula.CountOf(Lit.Of(variable, false));

    private bool HasWideClause(Lit literal)
    {
        foreach (var clause in formula.ClausesWith(literal))
        {
            formula.Ticks += WorkingFormula.VisitCost;
            if (formula.Store.SizeOf(clause) > WidestClause)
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
        resolvents.Clear();
        ends.Clear();
        var isDefined = definitions.Find(pivot);
        var most = before + mostGrowth;
        foreach (var first in formula.ClausesWith(pivot))
        {
            marks.Reset(formula.Store[first]);
            var needsAll = !isDefined || definitions.Has(first);
            foreach (var second in formula.ClausesWith(~pivot))
            {
                var isNeeded = needsAll || definitions.Has(second);
                var size = isNeeded ? AddResolvent(pivot, formula.Store[first], formula.Store[second]) : 0;
                most = size > width && !isDefined ? before - 1 : most;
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
