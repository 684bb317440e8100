using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers.Implications;

/// <summary>
/// Counts the true and the false literals of each long clause while an assignment changes. Reading such a clause anew
/// whenever one of its literals becomes false would take time quadratic in its length.
/// </summary>
internal sealed class LongClauseCounts
{
    /// <summary>A clause of up to so many literals is short, and reading it is quicker than counting for it.</summary>
    public const int LongestShort = 16;

    // The long clauses with the literal of code c are occurrences[starts[c]..starts[c + 1]].
    private readonly int[] starts;
    private readonly int[] occurrences;
    private readonly (int True, int False)[] counts;

    public LongClauseCounts(ClauseSet clauses)
    {
        var longClauses =
            Enumerable.Range(0, clauses.ClauseCount).Where(clause => clauses[clause].Length > LongestShort).ToList();
        starts = new int[(2 * clauses.VariableCount) + 1];
        foreach (var clause in longClauses)
        {
            foreach (var literal in clauses[clause])
            {
                starts[literal.Code]++;
            }
        }

        for (var code = 1; code < starts.Length; code++)
        {
            starts[code] += starts[code - 1];
        }

        (occurrences, counts) = (new int[starts[^1]], new (int, int)[clauses.ClauseCount]);
        foreach (var clause in longClauses)
        {
            foreach (var literal in clauses[clause])
            {
                occurrences[--starts[literal.Code]] = clause;
            }
        }
    }

    public (int True, int False) this[int clause] => counts[clause];

    /// <summary>
    /// Adds 1 for a literal that becomes true, or −1 for one that is taken back. Returns how many counts changed.
    /// </summary>
    public int Change(Lit literal, int step)
    {
        Debug.Assert(step is 1 or -1);
        foreach (var clause in With(literal))
        {
            counts[clause].True += step;
        }

        foreach (var clause in With(~literal))
        {
            counts[clause].False += step;
        }

        return With(literal).Length + With(~literal).Length;
    }

    private ReadOnlySpan<int> With(Lit literal) => occurrences.AsSpan(starts[literal.Code]..starts[literal.Code + 1]);
}
