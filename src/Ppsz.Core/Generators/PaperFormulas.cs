using Ppsz.Core.Formulas;

namespace Ppsz.Core.Generators;

/// <summary>The formulas that the papers give as examples.</summary>
public static class PaperFormulas
{
    private const int MostForExactlyOne = 2000;
    private const int MostForExactlyTwo = 1_000_000;

    /// <summary>x ∨ y, on which Hertli's <c>AssignSL</c> is not uniform.</summary>
    public static Formula Or() => Formula.FromClauses([[1, 2]]);

    /// <summary>x over the variables x and y, on which <c>Sample-R</c> prefers the order (y, x).</summary>
    public static Formula Unit() => Formula.FromClauses([[1]], variableCount: 2);

    /// <summary>The formula behind Figure 1 of Hertli, Moser and Scheder, with x, y, z, a, b and c as 1 to 6.</summary>
    public static Formula CriticalTree() => Formula.FromClauses([[1, -2, -3], [1, 2, -4], [3, -5, -6], [1, 3, 6]]);

    /// <summary>Exactly one variable is true (Scheder and Steinberger, appendix B.1).</summary>
    /// <exception cref="ArgumentException">The number of variables is out of range.</exception>
    public static Formula ExactlyOne(int variables)
    {
        var all = Variables(variables, 1, MostForExactlyOne);
        return Formula.FromClauses(
            all.SelectMany(one => all.Skip(one), (one, other) => new[] { -one, -other }).Prepend([.. all]));
    }

    /// <summary>
    /// Exactly two of the first three variables are true, and any two imply all others (appendix B.3).
    /// </summary>
    /// <exception cref="ArgumentException">The number of variables is out of range.</exception>
    public static Formula ExactlyTwo(int variables) => Formula.FromClauses(
    [
        [1, 2], [1, 3], [2, 3], [-1, -2, -3],
        .. Variables(variables, 3, MostForExactlyTwo).Skip(3)
            .SelectMany<int, int[]>(a => [[-1, -2, a], [-1, -3, a], [-2, -3, a]]),
    ]);

    private static IEnumerable<int> Variables(int count, int least, int most) => count >= least && count <= most
        ? Enumerable.Range(1, count)
        : throw new ArgumentException($"The number of variables must be from {least} to {most}, not {count}.");
}
