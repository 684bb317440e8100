using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Removes the clauses that contain another, and strengthens those that contain another but for one negated literal
/// (Eén and Biere, 2005). It lives on credit, which successes earn, so it is cheap on formulas where it finds nothing.
/// </summary>
internal sealed class Subsumption(WorkingFormula formula, LiteralMarks marks)
{
    private const int MostCandidates = 2000;
    private const int CreditPerClause = 1;
    private const int CreditPerSuccess = 2000;

    private readonly List<Lit> strengthened = [];
    private long credit = 200_000;

    /// <summary>Tries the first clause that is fresh as a subsumer. It may leave pending units.</summary>
    public void TryNext()
    {
        var subsumer = formula.Fresh;
        formula.Fresh = formula.Store.After(subsumer);
        formula.Ticks += 2;
        if (formula.Store.IsRemoved(subsumer))
        {
            return;
        }

        var (rarest, candidates) = (default(Lit), int.MaxValue);
        foreach (var literal in formula.Store[subsumer])
        {
            if (formula.CountOf(literal) + formula.CountOf(~literal) is var count && count < candidates)
            {
                (rarest, candidates) = (literal, count);
            }
        }

        formula.Ticks += 2 * formula.Store.SizeOf(subsumer);
        credit += CreditPerClause;
        if (candidates <= Math.Min(credit, MostCandidates))
        {
            credit -= candidates;
            marks.Reset(formula.Store[subsumer]);
            Scan(subsumer, rarest);
            Scan(subsumer, ~rarest);
        }
    }

    private void Scan(int subsumer, Lit literal)
    {
        var (size, signature) = (formula.Store.SizeOf(subsumer), formula.Store.SignatureOf(subsumer));

        // Strengthening may move the list, but leaves this copy of it as it is.
        var clauses = formula.ClausesWith(literal);
        formula.Ticks += WorkingFormula.VisitCost + (3 * clauses.Length);
        foreach (var clause in clauses)
        {
            var mayContain = (signature & ~formula.Store.SignatureOf(clause)) == 0;
            if (mayContain && clause != subsumer && formula.Store.SizeOf(clause) >= size)
            {
                Compare(size, clause);
            }
        }
    }

    /// <summary>Compares the clause with the marked subsumer, which has <paramref name="size"/> literals.</summary>
    private void Compare(int size, int clause)
    {
        formula.Ticks += WorkingFormula.VisitCost + formula.Store.SizeOf(clause);
        credit -= formula.Store.SizeOf(clause) / 4;
        var (shared, negated) = (0, 0);
        foreach (var literal in formula.Store[clause])
        {
            shared += marks.Has(literal) ? 1 : 0;
            negated += marks.Has(~literal) ? 1 : 0;
        }

        if (shared + negated < size || negated > 1)
        {
            return;
        }

        if (negated == 1)
        {
            strengthened.Clear();
            foreach (var literal in formula.Store[clause])
            {
                if (!marks.Has(~literal))
                {
                    strengthened.Add(literal);
                }
            }

            formula.Derive(CollectionsMarshal.AsSpan(strengthened));
        }

        formula.Remove(clause);
        credit += CreditPerSuccess;
    }
}
