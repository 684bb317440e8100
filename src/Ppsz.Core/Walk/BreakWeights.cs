namespace Ppsz.Core.Walk;

/// <summary>
/// How likely probSAT (Balint and Schöning, 2012) is to flip a variable, by the number of clauses that it would break.
/// The tables use only products, quotients and square roots, which every machine rounds alike.
/// </summary>
internal static class BreakWeights
{
    private const int Length = 64;
    private const double Unit = 1L << 36;

    /// <summary>
    /// Tables to try in turn on formulas that are not random. Most of those do best with a strong preference for flips
    /// that break little.
    /// </summary>
    public static long[][] ForStructure { get; } = [Exponential(14), Exponential(22), Exponential(7), Exponential(18)];

    /// <summary>The table that suits random clauses of one width.</summary>
    public static long[] ForWidth(int width) => width switch
    {
        <= 3 => Polynomial(),
        4 => Exponential(2.85),
        5 => Exponential(3.7),
        6 => Exponential(5.1),
        _ => Exponential(5.4),
    };

    /// <summary>The weights <paramref name="greed"/> to the power of −breaks.</summary>
    private static long[] Exponential(double greed) =>
        Tabulate(breaks => Enumerable.Repeat(greed, breaks).Aggregate(1.0, (weight, factor) => weight / factor));

    /// <summary>The weights (0.9 + breaks) to the power of −2.0625.</summary>
    private static long[] Polynomial() => Tabulate(breaks =>
    {
        var x = 0.9 + breaks;
        return 1 / (x * x * Math.Sqrt(Math.Sqrt(Math.Sqrt(Math.Sqrt(x)))));
    });

    /// <summary>
    /// The last entry serves all higher numbers of breaks. It is the least weight, so pinned variables are almost never
    /// flipped.
    /// </summary>
    private static long[] Tabulate(Func<int, double> weight) =>
        [.. Enumerable.Range(0, Length - 1).Select(breaks => 1 + (long)(Unit * weight(breaks))), 1];
}
