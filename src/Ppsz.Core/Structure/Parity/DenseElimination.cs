using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;

namespace Ppsz.Core.Structure;

/// <summary>
/// Gaussian elimination on rows of bits, for equations that have filled in. It takes cubic time, but a vector
/// instruction adds hundreds of columns.
/// </summary>
internal sealed class DenseElimination(XorSums sums, bool[] isEligible, Effort effort)
{
    private const long MostBits = 1 << 28;

    // Rows are padded to the widest vector of any machine, so that the ticks are the same on all.
    private const int BitsPerBlock = 512;

    private int[] variables = [];
    private long entries;

    /// <summary>Whether a step on a matrix of this size beats a sparse one whose sums have so many variables.</summary>
    public static bool IsCheaper(long rows, long columns, long sparseCost) =>
        rows * columns <= MostBits && rows * (8 + (columns / BitsPerBlock)) < 4 * sparseCost;

    /// <summary>
    /// Moves equations to the pivots, and leaves their sums without an eligible variable. Once the sums are exhausted
    /// it leaves only 0 = 1, since a list of variables takes many times the memory of its bits.
    /// </summary>
    public IEnumerable<Pause> Run(List<Xor> equations, List<(int Variable, Xor Row)> pivots)
    {
        var columnOf = new int[isEligible.Length];
        variables = [.. equations.SelectMany(equation => equation.Variables).Distinct().Order()];
        foreach (var (column, variable) in variables.Index())
        {
            columnOf[variable] = column;
        }

        var blocks = 1 + (variables.Length / BitsPerBlock);
        List<Row> rows = [];
        foreach (var equation in equations)
        {
            rows.Add(new(new ulong[blocks * BitsPerBlock / 64]) { Number = equation.Number, IsOdd = equation.IsOdd });
            Array.ForEach(equation.Variables, variable => rows[^1].Set(columnOf[variable]));
            if (effort.Spend(20 + (8L * blocks) + (10L * equation.Length)))
            {
                yield return default;
            }
        }

        for (var column = 0; column < variables.Length && !sums.IsExhausted; column++)
        {
            if (isEligible[variables[column]] && Eliminate(column, rows) is { } pivot)
            {
                pivots.Add((variables[column], Sparse(pivot)));
            }

            if (effort.Spend(1))
            {
                yield return default;
            }
        }

        equations.Clear();
        foreach (var row in rows.Where(row => row.IsEmpty ? row.IsOdd : !sums.IsExhausted))
        {
            equations.Add(Sparse(row));
            if (effort.Spend(1))
            {
                yield return default;
            }
        }
    }

    /// <summary>Takes out the first row that has the column, if one has, and adds it to the others that have.</summary>
    private Row? Eliminate(int column, List<Row> rows)
    {
        Row? pivot = null;
        effort.Ticks += 2L * rows.Count;
        foreach (var row in rows)
        {
            if (row.Has(column) && (pivot ??= row) != row)
            {
                row.Add(pivot);
                row.Number = sums.Add(row.Number, pivot.Number);
                effort.Ticks += 6 + (row.Words.Length / 4);
            }
        }

        return pivot is not null && rows.Remove(pivot) ? pivot : null;
    }

    private Xor Sparse(Row row)
    {
        List<int> present = [];
        for (var at = 0; at < row.Words.Length; at++)
        {
            for (var word = row.Words[at]; word != 0; word &= word - 1)
            {
                present.Add(variables[(64 * at) + BitOperations.TrailingZeroCount(word)]);
            }
        }

        effort.Ticks += 20 + row.Words.Length + (2L * present.Count);
        sums.NoteEntries(entries += present.Count);
        return new Xor(row.Number, [.. present], row.IsOdd);
    }

    private sealed class Row(ulong[] words)
    {
        public ulong[] Words => words;

        public int Number { get; set; }

        public bool IsOdd { get; set; }

        public bool IsEmpty => !words.AsSpan().ContainsAnyExcept(0UL);

        public bool Has(int column) => (words[column >> 6] & (1UL << column)) != 0;

        public void Set(int column) => words[column >> 6] |= 1UL << column;

        public void Add(Row other)
        {
            var mine = MemoryMarshal.Cast<ulong, Vector<ulong>>(words.AsSpan());
            var theirs = MemoryMarshal.Cast<ulong, Vector<ulong>>(other.Words.AsSpan());
            for (var at = 0; at < mine.Length; at++)
            {
                mine[at] ^= theirs[at];
            }

            IsOdd ^= other.IsOdd;
        }
    }
}
