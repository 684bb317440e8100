using System.Numerics;
using System.Runtime.Intrinsics;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// Picks the variables that each leaf of a batch probes: those with the least placements, and among equals those whose
/// two literals are pushed hardest. It bisects on a key for all leaves at once, since sorting would cost as much as
/// probing.
/// </summary>
internal sealed class Preselection(int variableCount)
{
    // The leading bits of a positive float, which are ordered as the floats are.
    private const int WeightBits = 12;

    private readonly AlignedArray<Vector256<int>> memory = new(variableCount);
    private readonly ushort[] grades = new ushort[variableCount];
    private readonly int[] above = new int[variableCount];
    private readonly int[] tied = new int[variableCount];

    /// <summary>
    /// Sets the pure literals and seeds the lanes. Returns the words whose leaf has no variable left.
    /// </summary>
    public uint Seed(Batch batch, Residual residual, LiteralWeights weights, ReadOnlySpan<int> placements)
    {
        var keys = memory.First(residual.RowCount / 2);
        var most = Batch.CandidatesPerWord * batch.WordsPerLeaf;
        var least = LeastKey(keys, most, bits: MakeKeys(keys, batch, residual, weights, placements));
        for (var variable = 0; variable < keys.Length; variable++)
        {
            grades[variable] = (ushort)(Vector256.GreaterThan(keys[variable], least).ExtractMostSignificantBits()
                | (Vector256.Equals(keys[variable], least).ExtractMostSignificantBits() << 8));
        }

        var finished = 0u;
        for (var leaf = 0; leaf < batch.Count; leaf++)
        {
            var (word, count, ties) = (leaf * batch.WordsPerLeaf, 0, 0);
            for (var variable = 0; variable < keys.Length; variable++)
            {
                var grade = grades[variable] >> word;
                above[count] = tied[ties] = variable;
                count += grade & 1;
                ties += (grade >> 8) & 1;
            }

            ties = least[word] == 0 ? 0 : Math.Min(ties, most - count);
            tied.AsSpan(0, ties).CopyTo(above.AsSpan(count));
            batch.Seed(leaf, above.AsSpan(0, count + ties));
            finished |= count + ties == 0 ? batch.WordsOf(leaf) : 0;
        }

        return finished;
    }

    /// <summary>For each word, the greatest key that so many variables reach, or 0 if there are fewer.</summary>
    private static Vector256<int> LeastKey(ReadOnlySpan<Vector256<int>> keys, int most, int bits)
    {
        var least = Vector256<int>.Zero;
        while (bits-- > 0)
        {
            var (trial, below) = (least | Vector256.Create(1 << bits), Vector256<int>.Zero);
            foreach (var key in keys)
            {
                below += (key - trial) >> 31;
            }

            var isReached = Vector256.GreaterThanOrEqual(below, Vector256.Create(most - keys.Length));
            least = Vector256.ConditionalSelect(isReached, trial, least);
        }

        return least;
    }

    /// <summary>
    /// Gives a positive key to each variable that occurs with both signs, and returns the keys' length in bits.
    /// </summary>
    private static int MakeKeys(
        Span<Vector256<int>> keys, Batch batch, Residual residual, LiteralWeights weights, ReadOnlySpan<int> placements)
    {
        var entries = weights.Entries;
        var free = weights.Free;
        var placementBits = placements.IsEmpty ? 0 : BitOperations.Log2((uint)placements.Length) + 2;
        keys[0] = Vector256<int>.Zero;
        for (var variable = 1; variable < keys.Length; variable++)
        {
            ref readonly var positive = ref entries[2 * variable];
            ref readonly var negative = ref entries[(2 * variable) + 1];
            var absent = Vector256.Equals(Vector256.MinNative(positive.Push, negative.Push), Vector256<float>.Zero);
            var earliness =
                placements.IsEmpty ? 0 : (1 << placementBits) - 1 - placements[residual.Variables[variable]];
            var weight = (positive.Weight * negative.Weight).AsInt32() >> (31 - WeightBits);
            keys[variable] = Vector256.AndNot(weight | Vector256.Create(earliness << WeightBits), absent.AsInt32());
            for (var pure = (absent & free[variable]).ExtractMostSignificantBits() & batch.Alive; pure != 0;)
            {
                var word = BitOperations.TrailingZeroCount(pure);
                batch.Imply(word / batch.WordsPerLeaf, (2 * variable) + (positive.Push[word] > 0 ? 0 : 1));
                pure &= ~batch.WordsOf(word / batch.WordsPerLeaf);
            }
        }

        return placementBits + WeightBits;
    }
}
