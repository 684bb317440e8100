using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// Estimates, for the eight words of a <see cref="Batch"/> at once, how likely each literal is to end up false: its
/// weight. A literal's push is the sum, over its clauses, of the product of the other literals' weights, so it says how
/// much the literal is needed. Each of a few rounds makes a literal's weight follow the push of its negation.
/// </summary>
/// <remarks>
/// A false literal counts 1 and a true one 0, so all words sweep the same clauses whatever their assignments. Each word
/// has a float to itself and nothing is summed across them, so the result is the same at any vector width.
/// </remarks>
internal sealed unsafe class LiteralWeights(int rowCount)
{
    /// <summary>
    /// A free literal's weight on average: the factor by which one more literal makes a clause count less.
    /// </summary>
    private const float Mean = 1 / 6.5f;

    // Within these limits no product of weights overflows or rounds to 0, so a push of 0 means that the literal is in
    // no unsatisfied clause.
    private const float Least = 1f / 256;
    private const float Most = 16;

    private readonly AlignedArray<LiteralEntry> entries = new(rowCount);
    private readonly AlignedArray<Floats> frees = new(rowCount / 2);
    private int count;

    /// <summary>By literal.</summary>
    public ReadOnlySpan<LiteralEntry> Entries => entries.First(count);

    /// <summary>By variable, all bits set in the words in which it has no value.</summary>
    public ReadOnlySpan<Floats> Free => frees.First(count / 2);

    /// <summary>Sets each literal's weight, and its push by all clauses.</summary>
    public void Estimate(Residual residual, ReadOnlySpan<Vector512<ulong>> rows)
    {
        count = residual.RowCount;
        fixed (LiteralEntry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            var mean = Vector256.Create(Mean);
            var freeLiterals = Vector256.Create(1e-3f);
            for (var literal = 0; literal < count; literal += 2)
            {
                Floats isTrue = Narrow(rows[literal]), isFalse = Narrow(rows[literal + 1]);
                var isFree = free[literal / 2] = ~(isTrue | isFalse);
                entry[literal].Weight = (isFalse & Floats.One) | (isFree & mean);
                entry[literal + 1].Weight = (isTrue & Floats.One) | (isFree & mean);
                freeLiterals += isFree & Vector256.Create(2f);
            }

            // More rounds pay where most clauses are short.
            var rounds = 2 * (residual.ClausesOf(2).Length + residual.ClausesOf(3).Length) > residual.Size ? 4 : 2;
            for (var round = 0; round < rounds; round++)
            {
                ClearPushes(entry);
                PushSweeps.Binary(residual.ClausesOf(2), (byte*)entry);
                PushSweeps.Ternary(residual.ClausesOf(3), (byte*)entry);
                PushSweeps.Wider(residual, (byte*)entry);
                var meanPush = (FinishPushes(entry, free) / freeLiterals) + Vector256.Create(1e-20f);
                Rescale(entry, free, mean / meanPush, mean / 50);
            }
        }
    }

    /// <summary>
    /// After <see cref="Estimate"/>, gives each literal the weight of the clauses that get shorter, but not unit, when
    /// it is made true: 0 if it has a value, and else scaled so that a hundred or so add up to 16 bits. It overwrites
    /// <see cref="Entries"/>.
    /// </summary>
    public void WeighShortening(Residual residual, Span<Vector512<ushort>> weights)
    {
        fixed (LiteralEntry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            ClearPushes(entry);
            PushSweeps.Wider(residual, (byte*)entry);
            for (var literal = 0; literal < count; literal++)
            {
                entry[literal].Weight &= free[literal >> 1];
            }

            PushSweeps.Ternary(residual.ClausesOf(3), (byte*)entry);
            var total = FinishPushes(entry, free) + Vector256.Create(1e-20f);
            var scale = Vector256.Create(ushort.MaxValue * Math.Clamp(count / 128f, 1, 4)) / total;
            for (var literal = 0; literal < count; literal++)
            {
                var weight =
                    Vector256.MinNative((entry[literal ^ 1].Push * scale) + Floats.One, Vector256.Create(65535f));
                var half = Vector256.ConvertToInt32Native(weight & free[literal >> 1]).AsUInt32();
                var word = Vector512.WidenLower((half | (half << 16)).ToVector512Unsafe());
                weights[literal] = (word | (word << 32)).AsUInt16();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Narrow(Vector512<ulong> row) => Vector256.Narrow(row.GetLower(), row.GetUpper()).AsSingle();

    private void ClearPushes(LiteralEntry* entry)
    {
        for (var end = entry + count; entry < end; entry++)
        {
            entry->Push = Floats.Zero;
        }
    }

    /// <summary>Returns the total push on the free literals.</summary>
    private Floats FinishPushes(LiteralEntry* entry, Floats* free)
    {
        var total = Floats.Zero;
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            total += (entry[0].Push = (entry[0].Push / entry[0].Weight) & *free)
                + (entry[1].Push = (entry[1].Push / entry[1].Weight) & *free);
        }

        return total;
    }

    private void Rescale(LiteralEntry* entry, Floats* free, Floats scale, Floats offset)
    {
        var (least, most) = (Vector256.Create(Least), Vector256.Create(Most));
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            var positive = Vector256.ClampNative((entry[1].Push * scale) + offset, least, most);
            var negative = Vector256.ClampNative((entry[0].Push * scale) + offset, least, most);
            entry[0].Weight = Vector256.ConditionalSelect(*free, positive, entry[0].Weight);
            entry[1].Weight = Vector256.ConditionalSelect(*free, negative, entry[1].Weight);
        }
    }
}
