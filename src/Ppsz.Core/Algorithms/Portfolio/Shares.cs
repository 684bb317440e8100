using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>How an epoch's ticks are divided, in percent. No lane ever gets nothing.</summary>
internal readonly record struct Shares(int General, int Learning, int Walk)
{
    // The walk finds most of the models that it will ever find in a structured formula within this many ticks.
    private const long Opening = 400_000_000;

    /// <summary>The shares for the next epoch.</summary>
    /// <param name="looksRandom">What <see cref="LooksRandom"/> says of the formula.</param>
    /// <param name="ticks">The work of all lanes so far.</param>
    /// <param name="generalTicks">The General-case search's part of it.</param>
    /// <param name="explored">The share of its tree that it has closed with that.</param>
    public static Shares For(bool looksRandom, long ticks, long generalTicks, double explored)
    {
        // At its pace so far, would the General-case search close its tree within the horizon?
        var horizon = looksRandom ? 1e11 + (100.0 * ticks) : 4.0 * ticks;
        var isClosing = explored * horizon > generalTicks;
        return (looksRandom, isClosing) switch
        {
            (true, true) => new(General: 84, Learning: 2, Walk: 14),
            (true, false) => new(General: 25, Learning: 5, Walk: 70),
            (false, true) => new(General: 45, Learning: 50, Walk: 5),
            (false, false) when ticks < Opening => new(General: 8, Learning: 80, Walk: 12),
            (false, false) => new(General: 3, Learning: 92, Walk: 5),
        };
    }

    /// <summary>
    /// Whether the formula could have been drawn at random: nearly all clauses have one width, of three or more, and the
    /// literals' numbers of occurrences scatter about as much as a Poisson distribution's, whose variance is its mean.
    /// </summary>
    public static bool LooksRandom(ClauseSet formula)
    {
        var (widest, units) = (0, 0);
        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            widest += formula[clause].Length == formula.Width ? 1 : 0;
            units += formula[clause].Length == 1 ? 1 : 0;
        }

        if (formula.Width < 3 || widest < 0.9 * (formula.ClauseCount - units))
        {
            return false;
        }

        var (mean, variance) = (formula.LiteralCount / (2.0 * formula.VariableCount), 0.0);
        for (var code = 0; code < 2 * formula.VariableCount; code++)
        {
            var deviation = formula.ClausesWith(new Lit(code)).Length - mean;
            variance += deviation * deviation / (2.0 * formula.VariableCount);
        }

        return variance > 0.4 * mean && variance < 2 * mean;
    }
}
