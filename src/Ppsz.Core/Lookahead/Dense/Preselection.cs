using System.Numerics;
using System.Runtime.Intrinsics;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Picks the variables that each leaf of a batch probes: those with the least placements, and among equals those whose
/// two literals are pushed hardest. It bisects on a key for all leaves at once, since sorting would cost as much as
/// probing.
/// </summary>
internal sealed class Preselection(int variableCount, GuessModel model)
{
    // The leading bits of a positive float, which are ordered as the floats are.
    private const int WeightBits = 12;

    private readonly AlignedArray<Vector512<int>> memory = new(variableCount);
    private readonly (int Variable, uint Words)[] above = new (int, uint)[variableCount];
    private readonly (int Variable, uint Words)[] tied = new (int, uint)[variableCount];

    /// <summary>
    /// Sets the pure literals and seeds the lanes. Returns the words whose leaf has no variable left.
    /// </summary>
    public uint Seed(Batch batch, Residual residual, LiteralWeights weights, ReadOnlySpan<int> placements)
    {
        var keys = memory.First(residual.RowCount / 2);
        var most = Batch.CandidatesPerWord * batch.WordsPerLeaf;
        var bits = MakeKeys(keys, batch, residual, weights, placements);
        var least = Vector512.Max(LeastKey(keys, most, bits), Vector512<int>.One);
        var (aboveCount, tiedCount) = (0, 0);
        for (var variable = 0; variable < keys.Length; variable++)
        {
            var greater = (uint)Vector512.GreaterThan(keys[variable], least).ExtractMostSignificantBits();
            var equal = (uint)Vector512.Equals(keys[variable], least).ExtractMostSignificantBits();
            (above[aboveCount], tied[tiedCount]) = ((variable, greater), (variable, equal));
            (aboveCount, tiedCount) = (aboveCount + (greater != 0 ? 1 : 0), tiedCount + (equal != 0 ? 1 : 0));
        }

        var (withRoom, finished) = (batch.Alive, batch.Alive);
        Seed(above.AsSpan(0, aboveCount));
        Seed(tied.AsSpan(0, tiedCount));
        return finished;

        void Seed(ReadOnlySpan<(int Variable, uint Words)> chosen)
        {
            foreach (var (variable, words) in chosen)
            {
                finished &= ~words;
                for (var left = words & withRoom; left != 0;)
                {
                    var leaf = batch.LeafOf(BitOperations.TrailingZeroCount(left));
                    left &= ~batch.WordsOf(leaf);
                    withRoom &= batch.Seed(leaf, variable) ? uint.MaxValue : ~batch.WordsOf(leaf);
                }
            }
        }
    }

    /// <summary>For each word, the greatest key that so many variables reach, or 0 if there are fewer.</summary>
    private static Vector512<int> LeastKey(ReadOnlySpan<Vector512<int>> keys, int most, int bits)
    {
        var least = Vector512<int>.Zero;
        while (bits-- > 0)
        {
            var (trial, below) = (least | Vector512.Create(1 << bits), Vector512<int>.Zero);
            foreach (var key in keys)
            {
                below += (key - trial) >> 31;
            }

            var isReached = Vector512.GreaterThanOrEqual(below, Vector512.Create(most - keys.Length));
            least = Vector512.ConditionalSelect(isReached, trial, least);
        }

        return least;
    }

    /// <summary>
    /// Gives a positive key to each variable that occurs with both signs, and returns the keys' length in bits.
    /// </summary>
    private int MakeKeys(
        Span<Vector512<int>> keys, Batch batch, Residual residual, LiteralWeights weights, ReadOnlySpan<int> placements)
    {
        var entries = weights.Entries;
        var free = weights.Free;
        var placementBits = placements.IsEmpty ? 0 : BitOperations.Log2((uint)placements.Length) + 2;
        keys[0] = Vector512<int>.Zero;
        for (var variable = 1; variable < keys.Length; variable++)
        {
            ref readonly var positive = ref entries[2 * variable];
            ref readonly var negative = ref entries[(2 * variable) + 1];
            var absent = Vector512.Equals(Vector512.MinNative(positive.Push, negative.Push), Vector512<float>.Zero);
            var earliness =
                placements.IsEmpty ? 0 : (1 << placementBits) - 1 - placements[residual.Variables[variable]];
            var heavier = Vector512.MaxNative(positive.Weight, negative.Weight);
            var merit = (positive.Weight * negative.Weight) + (heavier * heavier * model.Lopsidedness);
            var weight = merit.AsInt32() >> (31 - WeightBits);
            keys[variable] =
                (weight | Vector512.Create(earliness << WeightBits))
                & Vector512.AndNot(free[variable], absent).AsInt32();
            for (var pure = (uint)(absent & free[variable]).ExtractMostSignificantBits() & batch.Alive; pure != 0;)
            {
                var word = BitOperations.TrailingZeroCount(pure);
                batch.Imply(batch.LeafOf(word), (2 * variable) + (positive.Push[word] > 0 ? 0 : 1));
                pure &= ~batch.WordsOf(batch.LeafOf(word));
            }
        }

        return placementBits + WeightBits;
    }
}
