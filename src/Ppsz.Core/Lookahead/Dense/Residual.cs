using System.Diagnostics;
using System.Runtime.CompilerServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// What is left of a formula below a path: the unsatisfied clauses without their false literals, over the free
/// variables renumbered from 1. Code 0 is a literal that is always false; it fills up clauses of fewer than two
/// literals.
/// </summary>
/// <remarks>
/// Clauses lie flat in one list for each width, so that the kernel's loops do not branch. A literal is stored as its
/// code times <see cref="Stride"/>, which is where its row lies.
/// </remarks>
internal sealed unsafe class Residual
{
    /// <summary>The list for this and any greater width. Each of its clauses is preceded by its width.</summary>
    public const int Long = 9;

    public const int Stride = 64;

    // A literal with a value is renamed to one of these. They are so far above the free literals that the high bits of
    // a sum of three literals tell how many of them are false, and whether one is true.
    private const int False = 1 << 24;
    private const int True = 1 << 28;

    private readonly int[][] lists = [[], [], [], [], [], [], [], [], [], []];
    private readonly int[] lengths = new int[Long + 1];
    private int[] variables = [];

    /// <summary>The number of literal codes, those of the constant included.</summary>
    public int RowCount { get; private set; }

    /// <summary>The total length of the lists.</summary>
    public int Size { get; private set; }

    /// <summary>The length of the lists of binary and ternary clauses.</summary>
    public int ShortSize => lengths[2] + lengths[3];

    /// <summary>For each variable from 1, its number in the whole formula.</summary>
    public ReadOnlySpan<int> Variables => variables.AsSpan(0, RowCount / 2);

    public static Residual Of(ClauseSet clauses)
    {
        Debug.Assert(3L * 2 * (clauses.VariableCount + 1) * Stride < False);
        var byWidth = Array.ConvertAll(new int[Long + 1], _ => new List<int>());
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            var width = clauses[clause].Length;
            var list = byWidth[Math.Clamp(width, 2, Long)];
            if (width >= Long)
            {
                list.Add(width);
            }

            for (var place = 0; place < Math.Max(2, width); place++)
            {
                list.Add(place < width ? (clauses[clause][place].Code + 2) * Stride : 0);
            }
        }

        var root = new Residual { RowCount = 2 * (clauses.VariableCount + 1) };
        root.variables = [.. Enumerable.Range(-1, clauses.VariableCount + 1)];
        for (var width = 2; width <= Long; width++)
        {
            root.lists[width] = [.. byWidth[width]];
            root.Size += root.lengths[width] = byWidth[width].Count;
        }

        return root;
    }

    /// <summary>The clauses of a width from 2 to <see cref="Long"/>.</summary>
    public ReadOnlySpan<int> ClausesOf(int width) => lists[width].AsSpan(0, lengths[width]);

    /// <summary>The literal of the whole formula that a code stands for.</summary>
    public Lit Original(int code) => new((2 * variables[code >> 1]) + (code & 1));

    /// <summary>
    /// Becomes what is left of <paramref name="parent"/> when the literals with the given codes are true.
    /// </summary>
    /// <param name="parent">The residual to start from.</param>
    /// <param name="codes">Codes of the parent.</param>
    /// <param name="scratch">Room for one number for each row of the parent.</param>
    public void Reduce(Residual parent, ReadOnlySpan<int> codes, Span<int> scratch)
    {
        Debug.Assert(parent != this);
        MakeRoom(parent);
        Renumber(parent, codes, scratch[..parent.RowCount]);
        fixed (int* renamed = scratch)
        {
            ReduceBinary(parent.ClausesOf(2), renamed);
            ReduceTernary(parent.ClausesOf(3), renamed);
            for (var width = 4; width <= Long; width++)
            {
                ReduceWide(parent.ClausesOf(width), width, renamed);
            }
        }

        Size = lengths.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool condition) => condition ? 1 : 0;

    private static void Grow(ref int[] array, int length)
    {
        if (array.Length < length)
        {
            array = new int[length + (length / 4)];
        }
    }

    // The loops below write every clause and then advance only past those that stay, so each list needs some slack.
    private void MakeRoom(Residual parent)
    {
        Grow(ref variables, parent.RowCount / 2);
        Grow(ref lists[Long], parent.lengths[Long] + 1);
        var atLeastAsWide = parent.lengths[Long] / (Long + 1);
        for (var width = Long - 1; width >= 2; width--)
        {
            atLeastAsWide += parent.lengths[width] / width;
            Grow(ref lists[width], (atLeastAsWide * width) + Long);
        }

        Array.Clear(lengths);
    }

    private void Renumber(Residual parent, ReadOnlySpan<int> codes, Span<int> renamed)
    {
        renamed.Clear();
        foreach (var code in codes)
        {
            (renamed[code], renamed[code ^ 1]) = (True, False);
        }

        var rows = 0;
        for (var code = 0; code < renamed.Length; code += 2)
        {
            var free = -Bit(renamed[code] == 0);
            renamed[code] |= free & (rows * Stride);
            renamed[code + 1] |= free & ((rows + 1) * Stride);
            variables[rows / 2] = parent.variables[code / 2];
            rows += free & 2;
        }

        RowCount = rows;
    }

    private void ReduceBinary(ReadOnlySpan<int> clauses, int* renamed)
    {
        fixed (int* first = clauses, binaries = lists[2])
        {
            var binary = binaries;
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 2)
            {
                var (a, b) = (renamed[(uint)clause[0] / Stride], renamed[(uint)clause[1] / Stride]);
                (binary[0], binary[1]) = (a & ~False, b & ~False);
                binary += 2 * Bit(a + b < True);
            }

            lengths[2] = (int)(binary - binaries);
        }
    }

    private void ReduceTernary(ReadOnlySpan<int> clauses, int* renamed)
    {
        fixed (int* first = clauses, binaries = lists[2], ternaries = lists[3])
        {
            int* binary = binaries + lengths[2], ternary = ternaries;
            for (int* clause = first, end = first + clauses.Length; clause < end; clause += 3)
            {
                var (a, b) = (renamed[(uint)clause[0] / Stride], renamed[(uint)clause[1] / Stride]);
                var c = renamed[(uint)clause[2] / Stride];
                var falses = (a + b + c) >> 24;
                (ternary[0], ternary[1], ternary[2]) = (a, b, c);
                ternary += 3 * Bit(falses == 0);

                // c takes the place of the first false literal.
                binary[0] = (a | (c & -(a >> 24))) & ~False;
                binary[1] = (b | (c & -((b & ~a) >> 24))) & ~False;
                binary += 2 * Bit((uint)(falses - 1) < 3);
            }

            (lengths[2], lengths[3]) = ((int)(binary - binaries), (int)(ternary - ternaries));
        }
    }

    private void ReduceWide(ReadOnlySpan<int> clauses, int listWidth, int* renamed)
    {
        fixed (int* first = clauses, own = lists[listWidth])
        {
            for (int* clause = first, end = first + clauses.Length; clause < end;)
            {
                // Write it where it belongs if it keeps its width, and move it if it does not.
                var width = listWidth == Long ? *clause++ : listWidth;
                var kept = own + lengths[listWidth] + Bit(listWidth == Long);
                var (count, seen) = (0, 0);
                for (var place = 0; place < width; place++)
                {
                    var literal = kept[count] = renamed[(uint)clause[place] / Stride];
                    count += Bit(literal < False);
                    seen |= literal;
                }

                clause += width;
                if (Bit(seen >= True) + Bit(seen < False & listWidth < Long) > 0)
                {
                    lengths[listWidth] += width & -Bit(seen < False);
                }
                else if (count >= Long)
                {
                    kept[-1] = count;
                    lengths[Long] += count + 1;
                }
                else
                {
                    while (count < 2)
                    {
                        kept[count++] = 0;
                    }

                    new ReadOnlySpan<int>(kept, count).CopyTo(lists[count].AsSpan(lengths[count]));
                    lengths[count] += count;
                }
            }
        }
    }
}
