using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Takes the variables of root-level units out of the formula. Clauses only count their false literals until no unit is
/// left and are then shortened once, so a wide clause costs no more than its width.
/// </summary>
internal sealed class UnitPropagation(Occurrences formula)
{
    private readonly List<int> shrinking = [];
    private readonly List<Lit> rest = [];

    /// <summary>Afterwards the formula is refuted, or no clause has a variable with a value.</summary>
    public IEnumerable<Pause> Run()
    {
        while (formula.HasPendingUnits)
        {
            var unit = formula.Trail.Literals[formula.Trail.Propagated++];
            var (satisfied, falsified) = (formula.ListOf(unit).Length, formula.ListOf(~unit).Length);
            for (var place = 0; place < satisfied + falsified; place++)
            {
                var isSatisfied = place < satisfied;
                var clause = isSatisfied ? formula.ListOf(unit)[place] : formula.ListOf(~unit)[place - satisfied];
                Visit(clause, isSatisfied);
                if (formula.MustPause)
                {
                    yield return default;
                }
            }
        }

        foreach (var clause in shrinking)
        {
            if (!formula.Arena.IsRemoved(clause))
            {
                Shorten(clause);
            }

            if (formula.MustPause)
            {
                yield return default;
            }
        }

        shrinking.Clear();
    }

    private void Visit(int clause, bool isSatisfied)
    {
        formula.Ticks += formula.VisitCost;
        ref var header = ref formula.Arena.HeaderOf(clause);
        if (header.Is(ClauseMarks.Removed))
        {
            return;
        }

        if (isSatisfied)
        {
            formula.Remove(clause);
            return;
        }

        if (!header.Is(ClauseMarks.Shrinking))
        {
            (header.Marks, header.FalseCount) = (header.Marks | ClauseMarks.Shrinking, 0);
            shrinking.Add(clause);
        }

        if (++header.FalseCount == header.Size - 1)
        {
            Shorten(clause);
        }
    }

    private void Shorten(int clause)
    {
        rest.Clear();
        foreach (var literal in formula.Arena[clause])
        {
            if (!formula.Trail.IsFalse(literal))
            {
                rest.Add(literal);
            }
        }

        formula.Derive(CollectionsMarshal.AsSpan(rest));
        formula.Remove(clause);
    }
}
