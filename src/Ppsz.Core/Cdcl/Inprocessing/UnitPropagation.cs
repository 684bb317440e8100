using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Takes the variables of unit clauses out of the formula. Clauses only count their false literals until no unit is
/// left and are then shortened once, so a wide clause costs no more than its width.
/// </summary>
internal sealed class UnitPropagation(WorkingFormula formula)
{
    private readonly List<int> shortened = [];
    private readonly List<Lit> rest = [];

    /// <summary>Afterwards the formula is refuted, or no clause has a variable with a value.</summary>
    public IEnumerable<Pause> Run()
    {
        while (!formula.IsRefuted && formula.Units.TryDequeue(out var unit))
        {
            formula.Reconstruction.Push(unit);
            foreach (var pause in formula.RemoveClausesWith(unit))
            {
                yield return pause;
            }

            for (var place = 0; place < formula.ListOf(~unit).Length; place++)
            {
                Falsify(formula.ListOf(~unit)[place]);
                if (formula.EndPiece())
                {
                    yield return default;
                }
            }
        }

        foreach (var clause in shortened)
        {
            if (!formula.Store.IsRemoved(clause))
            {
                Shorten(clause);
                if (formula.EndPiece())
                {
                    yield return default;
                }
            }
        }

        shortened.Clear();
    }

    private void Falsify(int clause)
    {
        formula.Ticks += WorkingFormula.VisitCost;
        if (formula.Store.IsRemoved(clause))
        {
            return;
        }

        var falseCount = formula.Store.CountFalse(clause);
        if (falseCount == formula.Store.SizeOf(clause) - 1)
        {
            Shorten(clause);
        }
        else if (falseCount == 1)
        {
            shortened.Add(clause);
        }
    }

    private void Shorten(int clause)
    {
        rest.Clear();
        foreach (var literal in formula.Store[clause])
        {
            if (!formula.IsTrue(~literal))
            {
                rest.Add(literal);
            }
        }

        formula.Derive(CollectionsMarshal.AsSpan(rest));
        formula.Remove(clause);
    }
}
