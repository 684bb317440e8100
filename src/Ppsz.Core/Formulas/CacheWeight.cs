namespace Ppsz.Core.Formulas;

/// <summary>Keeps ticks in step with time on formulas that do not fit the caches.</summary>
internal static class CacheWeight
{
    /// <summary>How many times longer than in a small formula it takes to reach a clause at random.</summary>
    public static int Of(ClauseSet formula) => Of(formula.LiteralCount);

    /// <summary>The same for a formula of this many literals.</summary>
    public static int Of(int literals) => 1 + Math.Min(11, literals >> 19);
}
