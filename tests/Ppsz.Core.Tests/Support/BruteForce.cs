using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

/// <summary>
/// The oracle for small formulas. An assignment is a number whose bit v − 1 is the value of variable v.
/// </summary>
internal static class BruteForce
{
    public static IEnumerable<int> Solutions(Formula formula) =>
        Enumerable.Range(0, 1 << formula.VariableCount).Where(bits => Satisfies(bits, formula));

    public static Verdict VerdictOf(Formula formula) => Solutions(formula).Any() ? Verdict.Satisfiable : Verdict.Unsatisfiable;

    public static bool Satisfies(int bits, ReadOnlySpan<int> clause)
    {
        foreach (var literal in clause)
        {
            if (((bits >> (Math.Abs(literal) - 1)) & 1) == (literal > 0 ? 1 : 0))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Satisfies(int bits, Formula formula)
    {
        var clause = 0;
        while (clause < formula.ClauseCount && Satisfies(bits, formula[clause]))
        {
            clause++;
        }

        return clause == formula.ClauseCount;
    }
}
