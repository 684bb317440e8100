using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<uint>;

namespace Ppsz.Core.Lookahead;

/// <summary>For each lane, adds up the weights of the rows that have it, up to <see cref="ushort.MaxValue"/>.</summary>
internal static unsafe class LaneSums
{
    private const int Groups = 32;

    /// <param name="rows">The rows of the <see cref="Kernel"/>.</param>
    /// <param name="weights">For each row, one weight for each group of 16 lanes.</param>
    /// <param name="sums">Receives 512 sums: that of lane j is at <see cref="PlaceOf"/>.</param>
    public static void Add(ReadOnlySpan<Lanes> rows, ReadOnlySpan<Vector512<ushort>> weights, Span<ushort> sums)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddWide(rows, weights, sums);
        }
        else
        {
            AddNarrow(rows, weights, sums);
        }
    }

    public static int PlaceOf(int lane) => ((lane & 15) * Groups) + (lane >> 4);

    public static void AddWide(ReadOnlySpan<Lanes> rows, ReadOnlySpan<Vector512<ushort>> weights, Span<ushort> sums)
    {
        fixed (Lanes* row = rows)
        fixed (Vector512<ushort>* weight = weights[..rows.Length])
        {
            for (var bit = 0; bit < 16; bit += 4)
            {
                Vector512<ushort> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                var bit0 = Vector512.Create((ushort)(1 << bit));
                var (bit1, bit2, bit3) = (bit0 << 1, bit0 << 2, bit0 << 3);
                for (nint literal = 0; literal < rows.Length; literal++)
                {
                    var (lanes, added) = (row[literal].AsUInt16(), weight[literal]);
                    sum0 = AddWhere(sum0, lanes & bit0, added);
                    sum1 = AddWhere(sum1, lanes & bit1, added);
                    sum2 = AddWhere(sum2, lanes & bit2, added);
                    sum3 = AddWhere(sum3, lanes & bit3, added);
                }

                sum0.CopyTo(sums[PlaceOf(bit)..]);
                sum1.CopyTo(sums[PlaceOf(bit + 1)..]);
                sum2.CopyTo(sums[PlaceOf(bit + 2)..]);
                sum3.CopyTo(sums[PlaceOf(bit + 3)..]);
            }
        }
    }

    /// <summary>Takes the rows one vector's width at a time, so that the sums fit the registers.</summary>
    public static void AddNarrow(ReadOnlySpan<Lanes> rows, ReadOnlySpan<Vector512<ushort>> weights, Span<ushort> sums)
    {
        fixed (Lanes* row = rows)
        fixed (Vector512<ushort>* weight = weights[..rows.Length])
        {
            for (var group = 0; group < Groups; group += Vector<ushort>.Count)
            {
                for (var bit = 0; bit < 16; bit += 4)
                {
                    Vector<ushort> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
                    var bit0 = new Vector<ushort>((ushort)(1 << bit));
                    var (bit1, bit2, bit3) = (bit0 << 1, bit0 << 2, bit0 << 3);
                    for (nint place = group, end = Groups * rows.Length; place < end; place += Groups)
                    {
                        var (lanes, added) = (Vector.Load((ushort*)row + place), Vector.Load((ushort*)weight + place));
                        sum0 = Vector.AddSaturate(sum0, Vector.Equals(lanes & bit0, bit0) & added);
                        sum1 = Vector.AddSaturate(sum1, Vector.Equals(lanes & bit1, bit1) & added);
                        sum2 = Vector.AddSaturate(sum2, Vector.Equals(lanes & bit2, bit2) & added);
                        sum3 = Vector.AddSaturate(sum3, Vector.Equals(lanes & bit3, bit3) & added);
                    }

                    sum0.CopyTo(sums[(PlaceOf(bit) + group)..]);
                    sum1.CopyTo(sums[(PlaceOf(bit + 1) + group)..]);
                    sum2.CopyTo(sums[(PlaceOf(bit + 2) + group)..]);
                    sum3.CopyTo(sums[(PlaceOf(bit + 3) + group)..]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> AddWhere(
        Vector512<ushort> sums, Vector512<ushort> bits, Vector512<ushort> weight) =>
        Vector512.ConditionalSelect(~Vector512.IsZero(bits), Vector512.AddSaturate(sums, weight), sums);
}
