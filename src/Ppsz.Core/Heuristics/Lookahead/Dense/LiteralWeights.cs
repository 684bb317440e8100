using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ppsz.Core.Heuristics.Lookahead.Dense;

/// <summary>
/// Estimates, for the eight words of a <see cref="Batch"/> at once, how likely each literal is to end up false. A clause
/// pushes a literal to be true by the product of that estimate over its other literals, and a few rounds refine it.
/// </summary>
/// <remarks>
/// A false literal counts 1 and a true one 0, so all words sweep the same clauses whatever their assignments. Each word has
/// a float to itself and nothing is summed across them, so the result is the same at any vector width.
/// </remarks>
internal sealed unsafe class LiteralWeights(int rowCount)
{
    // Within these limits no product of a short clause overflows or vanishes, so no push means no occurrence.
    private const float Least = 1f / 256;
    private const float Most = 16;

    private readonly AlignedArray<Entry> entries = new(rowCount);
    private readonly AlignedArray<Floats> frees = new(rowCount / 2);
    private int count;

    /// <summary>By literal.</summary>
    public ReadOnlySpan<Entry> Entries => entries.First(count);

    /// <summary>By variable, all bits set in the words in which it has no value.</summary>
    public ReadOnlySpan<Floats> Free => frees.First(count / 2);

    /// <summary>Sets each literal's falsity, and its push by all clauses.</summary>
    public void Estimate(Residual residual, ReadOnlySpan<Vector512<ulong>> rows)
    {
        count = residual.RowCount;
        fixed (Entry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            var mean = Vector256.Create(1 / Tune.G);
            var freeLiterals = Vector256.Create(1e-3f);
            for (var literal = 0; literal < count; literal += 2)
            {
                Floats isTrue = Narrow(rows[literal]), isFalse = Narrow(rows[literal + 1]);
                var isFree = free[literal / 2] = ~(isTrue | isFalse);
                entry[literal].Falsity = (isFalse & Floats.One) | (isFree & mean);
                entry[literal + 1].Falsity = (isTrue & Floats.One) | (isFree & mean);
                freeLiterals += isFree & Vector256.Create(2f);
            }

            for (var round = 0; round < Tune.Rounds; round++)
            {
                ClearPushes(entry);
                SumBinary(residual.ClausesOf(2), (byte*)entry);
                SumTernary(residual.ClausesOf(3), (byte*)entry);
                SumWider(residual, (byte*)entry);
                var meanPush = (FinishPushes(entry, free) / freeLiterals) + Vector256.Create(1e-20f);
                Rescale(entry, free, mean / meanPush, mean * Tune.Base);
            }
        }
    }

    /// <summary>
    /// After <see cref="Estimate"/>, gives each literal the weight of the clauses that get shorter, but not unit, when it is
    /// made true: 0 if it has a value, and else scaled so that a hundred or so add up to 16 bits. Spoils the entries.
    /// </summary>
    public void WeighShortening(Residual residual, Span<Vector512<ushort>> weights)
    {
        fixed (Entry* entry = entries.First(count))
        fixed (Floats* free = frees.First(count / 2))
        {
            ClearPushes(entry);
            SumWider(residual, (byte*)entry);
            for (var literal = 0; literal < count; literal++)
            {
                entry[literal].Falsity &= free[literal >> 1];
            }

            SumTernary(residual.ClausesOf(3), (byte*)entry);
            var total = FinishPushes(entry, free) + Vector256.Create(1e-20f);
            var scale = Vector256.Create(ushort.MaxValue * Math.Clamp(count / 128f, 1, 4)) / total;
            for (var literal = 0; literal < count; literal++)
            {
                var weight = Vector256.MinNative((entry[literal ^ 1].Push * scale) + Floats.One, Vector256.Create(65535f));
                var half = Vector256.ConvertToInt32Native(weight & free[literal >> 1]).AsUInt32();
                var word = Vector512.WidenLower((half | (half << 16)).ToVector512Unsafe());
                weights[literal] = (word | (word << 32)).AsUInt16();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Narrow(Vector512<ulong> row) => Vector256.Narrow(row.GetLower(), row.GetUpper()).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Entry At(byte* entries, nint literal) => ref *(Entry*)(entries + literal);

    // Every literal of a clause gets the product over all of them. FinishPushes divides its own factor out.
    private static void SumBinary(ReadOnlySpan<int> clauses, byte* entries)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 2)
            {
                nint a = clause[0], b = clause[1];
                var product = At(entries, a).Falsity * At(entries, b).Falsity;
                At(entries, a).Push += product;
                At(entries, b).Push += product;
            }
        }
    }

    private static void SumTernary(ReadOnlySpan<int> clauses, byte* entries)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 3)
            {
                nint a = clause[0], b = clause[1], c = clause[2];
                var product = At(entries, a).Falsity * At(entries, b).Falsity * At(entries, c).Falsity;
                At(entries, a).Push += product;
                At(entries, b).Push += product;
                At(entries, c).Push += product;
            }
        }
    }

    private static void SumWider(Residual residual, byte* entries)
    {
        SumFixed(residual.ClausesOf(4), 4, entries);
        SumFixed(residual.ClausesOf(5), 5, entries);
        SumFixed(residual.ClausesOf(6), 6, entries);
        SumFixed(residual.ClausesOf(7), 7, entries);
        SumFixed(residual.ClausesOf(8), 8, entries);
        SumLong(residual.ClausesOf(Residual.Long), entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumFixed(ReadOnlySpan<int> clauses, int width, byte* entries)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += width)
            {
                nint a = clause[0], b = clause[1], c = clause[2], d = clause[3];
                var product = At(entries, a).Falsity * At(entries, b).Falsity * (At(entries, c).Falsity * At(entries, d).Falsity);
                for (nint place = 4; place < width; place++)
                {
                    product *= At(entries, clause[place]).Falsity;
                }

                At(entries, a).Push += product;
                At(entries, b).Push += product;
                At(entries, c).Push += product;
                At(entries, d).Push += product;
                for (nint place = 4; place < width; place++)
                {
                    At(entries, clause[place]).Push += product;
                }
            }
        }
    }

    private static void SumLong(ReadOnlySpan<int> clauses, byte* entries)
    {
        for (; !clauses.IsEmpty; clauses = clauses[(1 + clauses[0])..])
        {
            var (product, satisfied) = (Floats.One, Floats.Zero);
            foreach (var literal in clauses.Slice(1, clauses[0]))
            {
                var falsity = At(entries, literal).Falsity;
                satisfied |= Vector256.Equals(falsity, Floats.Zero);
                product = Vector256.ClampNative(product * falsity, Vector256.Create(1e-12f), Vector256.Create(1e6f));
            }

            foreach (var literal in clauses.Slice(1, clauses[0]))
            {
                At(entries, literal).Push += Vector256.AndNot(product, satisfied);
            }
        }
    }

    private void ClearPushes(Entry* entry)
    {
        for (var end = entry + count; entry < end; entry++)
        {
            entry->Push = Floats.Zero;
        }
    }

    /// <summary>Returns the total push on the free literals.</summary>
    private Floats FinishPushes(Entry* entry, Floats* free)
    {
        var total = Floats.Zero;
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            total += (entry[0].Push = (entry[0].Push / entry[0].Falsity) & *free)
                + (entry[1].Push = (entry[1].Push / entry[1].Falsity) & *free);
        }

        return total;
    }

    private void Rescale(Entry* entry, Floats* free, Floats scale, Floats offset)
    {
        var (least, most) = (Vector256.Create(Least), Vector256.Create(Most));
        for (var end = entry + count; entry < end; entry += 2, free++)
        {
            var (positive, negative) = ((entry[1].Push * scale) + offset, (entry[0].Push * scale) + offset);
            entry[0].Falsity = Vector256.ConditionalSelect(*free, Vector256.ClampNative(positive, least, most), entry[0].Falsity);
            entry[1].Falsity = Vector256.ConditionalSelect(*free, Vector256.ClampNative(negative, least, most), entry[1].Falsity);
        }
    }

    /// <summary>One literal's numbers. It is as long as a row, so a residual's literals point at it too.</summary>
    public struct Entry
    {
        public Floats Falsity;
        public Floats Push;
    }
}
