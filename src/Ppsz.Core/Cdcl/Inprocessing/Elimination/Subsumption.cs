using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Removes the clauses that contain another, and strengthens those that contain another but for one negated literal
/// (Eén and Biere, 2005). Its allowance of comparisons grows by one for each clause and by many for each success, so it
/// costs little on a formula where it finds nothing.
/// </summary>
internal sealed class Subsumption(Occurrences formula)
{
    private const int MostCandidates = 2000;
    private const int AllowancePerClause = 1;
    private const int AllowancePerSuccess = 2000;

    private readonly LiteralMarks marks = formula.Database.Marks;

    [NotSaved]
    private readonly List<Lit> strengthened = [];

    private long allowance = 200_000;

    /// <summary>Tries the first clause that is fresh as a subsumer. It may leave pending units.</summary>
    public void TryNext()
    {
        var subsumer = formula.Fresh;
        formula.Fresh = formula.Arena.After(subsumer);
        formula.Ticks += 2;
        if (formula.Arena.IsRemoved(subsumer))
        {
            return;
        }

        var (rarest, candidates) = (default(Lit), int.MaxValue);
        foreach (var literal in formula.Arena[subsumer])
        {
            if (formula.CountOf(literal.Variable) is var count && count < candidates)
            {
                (rarest, candidates) = (literal, count);
            }
        }

        formula.Ticks += 2 * formula.Arena.SizeOf(subsumer);
        allowance += AllowancePerClause;
        if (candidates <= Math.Min(allowance, MostCandidates))
        {
            allowance -= candidates;
            marks.Reset(formula.Arena[subsumer]);
            Scan(subsumer, rarest);
            Scan(subsumer, ~rarest);
        }
    }

    public void Serialize(StateStream state) => state.Serialize(ref allowance);

    private void Scan(int subsumer, Lit literal)
    {
        var (size, signature) = (formula.Arena.SizeOf(subsumer), formula.Arena.HeaderOf(subsumer).Signature);
        var clauses = formula.ClausesWith(literal);
        formula.Ticks += formula.VisitCost + (formula.VisitCost / 2 * clauses.Length);
        foreach (var clause in clauses)
        {
            var mayContain = (signature & ~formula.Arena.HeaderOf(clause).Signature) == 0;
            if (mayContain && clause != subsumer && formula.Arena.SizeOf(clause) >= size)
            {
                Compare(size, clause);
            }
        }
    }

    /// <summary>Compares the clause with the marked subsumer, which has <paramref name="size"/> literals.</summary>
    private void Compare(int size, int clause)
    {
        formula.Ticks += formula.VisitCost + formula.Arena.SizeOf(clause);
        allowance -= formula.Arena.SizeOf(clause) / 4;
        var (shared, negated) = (0, 0);
        foreach (var literal in formula.Arena[clause])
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
            foreach (var literal in formula.Arena[clause])
            {
                if (!marks.Has(~literal))
                {
                    strengthened.Add(literal);
                }
            }

            formula.Derive(CollectionsMarshal.AsSpan(strengthened));
        }

        formula.Remove(clause);
        allowance += AllowancePerSuccess;
    }
}
