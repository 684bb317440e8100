using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>Orders of the variables that are made once for a formula, in linear time.</summary>
internal static class VariableRanking
{
    private const int Grades = 1 << 12;

    /// <summary>What a clause with so many free literals counts for: short ones constrain far more.</summary>
    public static float Weight(int width) => 1f / (1 << (2 * Math.Min(width, 12)));

    /// <summary>For each literal, the weight of the clauses that have it.</summary>
    public static float[] LiteralWeights(ClauseSet clauses, CancellationToken cancellation)
    {
        var weights = new float[2 * clauses.VariableCount];
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var literal in clauses[clause])
            {
                weights[literal.Code] += Weight(clauses[clause].Length);
            }
        }

        return weights;
    }

    /// <summary>
    /// Sorts the variables by falling merit, a function of the weights of their two literals. Merits within about 6% of
    /// each other may count as equal.
    /// </summary>
    public static int[] ByMerit(float[] weights, Func<float, float, float> merit)
    {
        var keys = new int[weights.Length / 2];
        for (var variable = 0; variable < keys.Length; variable++)
        {
            var bits = BitConverter.SingleToInt32Bits(merit(weights[2 * variable], weights[(2 * variable) + 1]));
            Debug.Assert(bits >= 0, "A merit is never negative.");
            keys[variable] = Grades - 1 - (bits >> 19);
        }

        var ranked = new int[keys.Length];
        Sort([.. Enumerable.Range(0, keys.Length)], keys, new int[Grades + 1], ranked);
        return ranked;
    }

    /// <summary>
    /// A stable counting sort of variables by their keys. It needs two more counters than the greatest key.
    /// </summary>
    public static void Sort(ReadOnlySpan<int> variables, ReadOnlySpan<int> keys, Span<int> counters, Span<int> sorted)
    {
        counters.Clear();
        foreach (var key in keys)
        {
            counters[key + 1]++;
        }

        for (var key = 1; key < counters.Length; key++)
        {
            counters[key] += counters[key - 1];
        }

        foreach (var variable in variables)
        {
            sorted[counters[keys[variable]]++] = variable;
        }
    }
}
