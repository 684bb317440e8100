using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// Counts the true and the false literals of each long clause while an assignment changes. Reading such a clause anew
/// whenever one of its literals becomes false would take time quadratic in its length.
/// </summary>
internal sealed class LongClauseCounts(LongClauses clauses)
{
    private readonly (int True, int False)[] counts = new (int, int)[clauses.SlotCount];

    public (int True, int False) this[int clause] => counts[clauses.SlotOf(clause)];

    /// <summary>
    /// Adds 1 for a literal that becomes true, or −1 for one that is taken back. Returns how many long clauses have its
    /// variable.
    /// </summary>
    public int Change(Lit literal, int step)
    {
        Debug.Assert(step is 1 or -1);
        foreach (var slot in clauses.SlotsWith(literal))
        {
            counts[slot].True += step;
        }

        foreach (var slot in clauses.SlotsWith(~literal))
        {
            counts[slot].False += step;
        }

        return clauses.CountWith(literal) + clauses.CountWith(~literal);
    }
}
