using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<uint>;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Unit propagation for 512 assignments at once, one in each bit of a vector. Row l holds the lanes in which literal l
/// is true, so a clause (a b c) does <c>row[a] |= row[¬b] &amp; row[¬c]</c>, and likewise for b and c. Rows only gain
/// bits.
/// </summary>
/// <remarks>Where the processor has narrower vectors, the runtime uses several, and the result is the same.</remarks>
internal static unsafe class Kernel
{
    private const int Not = Residual.Stride;

    /// <summary>Visits every clause once.</summary>
    public static void Pass(Residual residual, Span<Lanes> rows)
    {
        fixed (Lanes* first = rows[..residual.RowCount])
        {
            PassBinary(residual.ClausesOf(2), (byte*)first);
            PassTernary(residual.ClausesOf(3), (byte*)first);
            PassQuaternary(residual.ClausesOf(4), (byte*)first);
            for (var width = 5; width <= Residual.Long; width++)
            {
                PassWide(residual.ClausesOf(width), width, (byte*)first);
            }
        }
    }

    /// <summary>Finds the lanes in which some variable has both values, and sums the rows to notice a change.</summary>
    /// <returns>
    /// The conflicts, and for each 32-bit word its mass: a sum that grows whenever a variable gets a value in a lane of
    /// <paramref name="open"/>. The upper and lower 16 bits of each word count as two numbers, so the sum cannot
    /// overflow and hide a new bit.
    /// </returns>
    public static (Lanes Conflicts, Lanes Mass) Survey(ReadOnlySpan<Lanes> rows, Lanes open)
    {
        Lanes conflicts = default, whole = default, high = default;
        fixed (Lanes* first = rows)
        {
            for (Lanes* row = first, end = first + rows.Length; row < end; row += 2)
            {
                conflicts |= row[0] & row[1];
                var set = (row[0] | row[1]) & open;
                whole += set;
                high += set >>> 16;
            }
        }

        return (conflicts, whole - (high << 16) + high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes Row(byte* rows, nint literal) => ref *(Lanes*)(rows + literal);

    private static void PassBinary(ReadOnlySpan<int> clauses, byte* rows)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 2)
            {
                nint a = clause[0], b = clause[1];
                Lanes notA = Row(rows, a ^ Not), notB = Row(rows, b ^ Not);
                Row(rows, a) |= notB;
                Row(rows, b) |= notA;
            }
        }
    }

    private static void PassTernary(ReadOnlySpan<int> clauses, byte* rows)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 3)
            {
                nint a = clause[0], b = clause[1], c = clause[2];
                Lanes notA = Row(rows, a ^ Not), notB = Row(rows, b ^ Not), notC = Row(rows, c ^ Not);
                Row(rows, a) |= notB & notC;
                Row(rows, b) |= notA & notC;
                Row(rows, c) |= notA & notB;
            }
        }
    }

    private static void PassQuaternary(ReadOnlySpan<int> clauses, byte* rows)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 4)
            {
                nint a = clause[0], b = clause[1], c = clause[2], d = clause[3];
                Lanes notA = Row(rows, a ^ Not), notB = Row(rows, b ^ Not);
                Lanes notC = Row(rows, c ^ Not), notD = Row(rows, d ^ Not);
                Lanes notAB = notA & notB, notCD = notC & notD;
                Row(rows, a) |= notB & notCD;
                Row(rows, b) |= notA & notCD;
                Row(rows, c) |= notAB & notD;
                Row(rows, d) |= notAB & notC;
            }
        }
    }

    private static void PassWide(ReadOnlySpan<int> clauses, int listWidth, byte* rows)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end;)
            {
                var width = listWidth == Residual.Long ? *clause++ : listWidth;
                Lanes allFalse = Row(rows, clause[0] ^ Not), allButOne = Lanes.AllBitsSet;
                for (nint place = 1; place < width; place++)
                {
                    var isFalse = Row(rows, clause[place] ^ Not);
                    allButOne = allFalse | (allButOne & isFalse);
                    allFalse &= isFalse;
                }

                if (allButOne != Lanes.Zero)
                {
                    for (nint place = 0; place < width; place++)
                    {
                        Row(rows, clause[place]) |=
                            allFalse | Vector512.AndNot(allButOne, Row(rows, clause[place] ^ Not));
                    }
                }

                clause += width;
            }
        }
    }
}
