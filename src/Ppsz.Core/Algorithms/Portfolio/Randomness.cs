using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms;

/// <summary>Tells the formulas that suit look-ahead and the walk from those that suit clause learning.</summary>
internal static class Randomness
{
    private const int SampledVariables = 1000;
    private const int MostSampledLiterals = 1 << 20;

    /// <summary>Whether the formula could have been drawn uniformly at random.</summary>
    public static bool LooksRandom(ClauseSet formula) =>
        HasOneWidth(formula) && HasPoissonOccurrences(formula) && !HasCommunities(formula);

    private static bool HasOneWidth(ClauseSet formula)
    {
        var (widest, units) = (0, 0);
        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            widest += formula[clause].Length == formula.Width ? 1 : 0;
            units += formula[clause].Length == 1 ? 1 : 0;
        }

        return formula.Width >= 3 && widest >= 0.9 * (formula.ClauseCount - units);
    }

    /// <summary>Whether the variance of the literals' occurrence counts is near their mean.</summary>
    private static bool HasPoissonOccurrences(ClauseSet formula)
    {
        var (mean, variance) = (formula.LiteralCount / (2.0 * formula.VariableCount), 0.0);
        for (var code = 0; code < 2 * formula.VariableCount; code++)
        {
            var deviation = formula.ClausesWith(new Lit(code)).Length - mean;
            variance += deviation * deviation / (2.0 * formula.VariableCount);
        }

        return variance > 0.4 * mean && variance < 2 * mean;
    }

    /// <summary>
    /// Whether variables meet the same neighbours again and again. They then fall into groups with few clauses between
    /// them, and clause learning soon finds the group that has no model, which look-ahead refutes many times over.
    /// </summary>
    private static bool HasCommunities(ClauseSet formula)
    {
        Dictionary<int, int> meetings = [];
        var (repeats, byChance, sampled) = (0L, 0.0, 0L);
        var stride = 1 + (formula.VariableCount / SampledVariables);
        for (var variable = 0; variable < formula.VariableCount && sampled < MostSampledLiterals; variable += stride)
        {
            meetings.Clear();
            var neighbours = Meet(Lit.Of(variable, true)) + Meet(Lit.Of(variable, false));
            byChance += neighbours * (neighbours - 1.0) / 2 / (formula.VariableCount - 1);
            sampled += neighbours;
        }

        // A large formula has next to no repeats by chance, and a few, as from copied clauses, make no community.
        return repeats > (2 * byChance) + (sampled / 100.0);

        int Meet(Lit literal)
        {
            var count = 0;
            foreach (var clause in formula.ClausesWith(literal))
            {
                foreach (var other in formula[clause])
                {
                    if (other != literal)
                    {
                        repeats += CollectionsMarshal.GetValueRefOrAddDefault(meetings, other.Variable, out _)++;
                        count++;
                    }
                }
            }

            return count;
        }
    }
}
