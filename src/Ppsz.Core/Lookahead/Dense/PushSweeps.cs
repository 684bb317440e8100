using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// One literal's numbers in <see cref="LiteralWeights"/>. It has the size of two rows, so twice the offset that a
/// residual stores for a literal finds its entry.
/// </summary>
internal struct LiteralEntry
{
    public Floats Weight;
    public Floats Push;
}

/// <summary>
/// The inner loops of <see cref="LiteralWeights"/>. Each adds to the push of every literal of a clause the product of
/// the weights of the others.
/// </summary>
internal static unsafe class PushSweeps
{
    public static void Binary(ReadOnlySpan<int> clauses, byte* entries)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 2)
            {
                nint a = clause[0], b = clause[1];
                At(entries, a).Push += At(entries, b).Weight;
                At(entries, b).Push += At(entries, a).Weight;
            }
        }
    }

    public static void Ternary(ReadOnlySpan<int> clauses, byte* entries)
    {
        fixed (int* first = clauses)
        {
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 3)
            {
                nint a = clause[0], b = clause[1], c = clause[2];
                Floats ofA = At(entries, a).Weight, ofB = At(entries, b).Weight, ofC = At(entries, c).Weight;
                At(entries, a).Push += ofB * ofC;
                At(entries, b).Push += ofA * ofC;
                At(entries, c).Push += ofA * ofB;
            }
        }
    }

    /// <summary>
    /// For clauses of four literals or more. It multiplies by the literal's own weight too, which saves a product for
    /// each literal, and the caller divides that out afterwards.
    /// </summary>
    public static void Wider(Residual residual, byte* entries)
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
                var product = At(entries, a).Weight * At(entries, b).Weight
                    * (At(entries, c).Weight * At(entries, d).Weight);
                for (nint place = 4; place < width; place++)
                {
                    product *= At(entries, clause[place]).Weight;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref LiteralEntry At(byte* entries, nint literal) => ref *(LiteralEntry*)(entries + (2 * literal));

    private static void SumLong(ReadOnlySpan<int> clauses, byte* entries)
    {
        for (; !clauses.IsEmpty; clauses = clauses[(1 + clauses[0])..])
        {
            var (product, satisfied) = (Floats.One, Floats.Zero);
            foreach (var literal in clauses.Slice(1, clauses[0]))
            {
                var weight = At(entries, literal).Weight;
                satisfied |= Vector512.Equals(weight, Floats.Zero);
                product = Vector512.ClampNative(product * weight, Vector512.Create(1e-12f), Vector512.Create(1e6f));
            }

            foreach (var literal in clauses.Slice(1, clauses[0]))
            {
                At(entries, literal).Push += Vector512.AndNot(product, satisfied);
            }
        }
    }
}
