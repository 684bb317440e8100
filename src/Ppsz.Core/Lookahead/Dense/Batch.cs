using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// The kernel's rows for up to eight leaves of a tree, which are probed together. Each of a row's eight 64-bit words
/// belongs to one leaf, and with fewer leaves each has several words. In a word, candidate c has lane 2c for true and
/// lane 2c + 1 for false. The last lane assumes nothing, so it holds what is true at the leaf itself.
/// </summary>
internal sealed class Batch(int rowCount)
{
    public const int Words = 8;
    public const int CandidatesPerWord = 31;

    private const ulong OwnLane = 1UL << 63;

    private readonly AlignedArray<Lanes> memory = new(rowCount);
    private readonly int[] leaves = new int[Words];
    private readonly int[] candidates = new int[Words * 32];
    private readonly ulong[] open = new ulong[Words];
    private readonly ulong[] failed = new ulong[Words];

    // For each row, one bit for each word: whether the row's literal is on the path of that word's leaf.
    private readonly byte[] onPath = new byte[rowCount];
    private SearchTree tree = new();
    private Residual residual = new();

    public int Count { get; private set; }

    public int WordsPerLeaf { get; private set; }

    public Span<Lanes> Rows => memory.First(residual.RowCount);

    /// <summary>The paths' leaves, which move on as literals are added.</summary>
    public Span<int> Leaves => leaves.AsSpan(0, Count);

    /// <summary>
    /// For each word, the lanes that have neither failed nor been decided. None at all if its leaf has a conflict.
    /// </summary>
    public ReadOnlySpan<ulong> Open => open;

    /// <summary>The words whose leaf has no conflict.</summary>
    public uint Alive { get; private set; }

    /// <summary>The words whose last pass met a failed literal.</summary>
    public uint Failing { get; private set; }

    private Span<ulong> Cells => MemoryMarshal.Cast<Lanes, ulong>(Rows);

    /// <summary>Takes the last leaves off a tree.</summary>
    public void Take(SearchTree from)
    {
        Debug.Assert(!from.IsFinished);
        tree = from;
        Count = Math.Min(Words, from.Leaves.Length);
        WordsPerLeaf = Words / Count;
        from.Take(Leaves);
    }

    /// <summary>
    /// Clears the rows, and sets the literals of each path that the top residual does not have yet. Returns their
    /// number.
    /// </summary>
    public int Load(ResidualStack stack)
    {
        residual = stack.Top;
        Alive = (1u << (Count * WordsPerLeaf)) - 1;
        Rows.Clear();
        Rows[1] = Lanes.AllBitsSet;
        onPath.AsSpan(0, residual.RowCount).Clear();
        onPath[1] = byte.MaxValue;
        Array.Clear(open);
        open.AsSpan(0, Count * WordsPerLeaf).Fill(OwnLane);
        var loaded = 0;
        for (var leaf = 0; leaf < Count; leaf++)
        {
            for (var link = leaves[leaf]; tree[link].Length > stack.Length; link = tree[link].Parent, loaded++)
            {
                Set(leaf, stack.CodeOf(tree[link].Literal));
            }
        }

        return loaded;
    }

    public uint WordsOf(int leaf) => ((1u << WordsPerLeaf) - 1) << (leaf * WordsPerLeaf);

    public bool IsFree(int leaf, int code) => ((onPath[code] | onPath[code ^ 1]) & WordsOf(leaf)) == 0;

    /// <summary>Adds to a path a literal that needs no lemma.</summary>
    public void Imply(int leaf, int code)
    {
        Debug.Assert(IsFree(leaf, code));
        leaves[leaf] = tree.Imply(leaves[leaf], residual.Original(code));
        Set(leaf, code);
    }

    /// <summary>Gives two lanes to each of a leaf's candidates, which are variables of the residual.</summary>
    public void Seed(int leaf, ReadOnlySpan<int> variables)
    {
        Debug.Assert(variables.Length <= CandidatesPerWord * WordsPerLeaf);
        var cells = Cells;
        var (word, lane) = (leaf * WordsPerLeaf, 0);
        foreach (var variable in variables)
        {
            candidates[(32 * word) + (lane / 2)] = variable;
            cells[(2 * variable * Words) + word] |= 1UL << lane;
            cells[(((2 * variable) + 1) * Words) + word] |= 2UL << lane;
            open[word] |= 3UL << lane;
            (word, lane) = lane == 2 * (CandidatesPerWord - 1) ? (word + 1, 0) : (word, lane + 2);
        }
    }

    /// <summary>The code of the literal that a lane, counted over all words, assumes.</summary>
    public int CodeOf(int lane) => (2 * candidates[lane >> 1]) + (lane & 1);

    /// <summary>
    /// Propagates in all lanes, forcing the opposite of each lane's literal that fails, until no more than
    /// <paramref name="earlyExitThreshold"/> words still change. Returns the number of passes.
    /// </summary>
    public int Probe(int earlyExitThreshold, CancellationToken cancellation)
    {
        var mass = Lanes.AllBitsSet;
        for (var passes = 1; ; passes++)
        {
            cancellation.ThrowIfCancellationRequested();
            Kernel.Pass(residual, Rows);
            var lanes = Vector512.Create<ulong>(open);
            var survey = Kernel.Survey(Rows, lanes);
            (survey.Conflicts & lanes).CopyTo(failed);
            Failing = NonZero(survey.Conflicts & lanes);
            var changing = NonZero(survey.Mass ^ mass) | Failing;
            mass = Vector512.ConditionalSelect(
                Vector512.IsZero(survey.Conflicts & lanes), survey.Mass, Lanes.AllBitsSet);
            for (var words = Failing; words != 0; words &= words - 1)
            {
                Settle(BitOperations.TrailingZeroCount(words));
            }

            if (BitOperations.PopCount(changing & Alive) <= earlyExitThreshold)
            {
                return passes;
            }
        }
    }

    /// <summary>
    /// Lists the rows that have any of the given lanes, each with the words in which it has one and is not on the path
    /// yet.
    /// </summary>
    public Span<(int Code, uint Words)> RowsWith(Lanes lanes, Span<(int Code, uint Words)> room)
    {
        var rows = Rows;
        var count = 0;
        for (var code = 0; code < rows.Length; code++)
        {
            var words = NonZero(rows[code] & lanes) & ~(uint)onPath[code];
            room[count] = (code, words);
            count += words != 0 ? 1 : 0;
        }

        return room[..count];
    }

    /// <summary>Puts on each path the literals that unit propagation has found at its leaf.</summary>
    public void ImplyOwn(Span<(int Code, uint Words)> room)
    {
        foreach (var (code, words) in RowsWith(Vector512.Create(OwnLane), room))
        {
            for (var left = words & Alive; left != 0; left &= left - 1)
            {
                var leaf = BitOperations.TrailingZeroCount(left) / WordsPerLeaf;
                if (IsFree(leaf, code))
                {
                    Imply(leaf, code);
                }
            }
        }
    }

    public bool Has(int code, int lane) => ((Cells[(code * Words) + (lane >> 6)] >> lane) & 1) != 0;

    private static uint NonZero(Lanes lanes) => (uint)(~Vector512.IsZero(lanes)).ExtractMostSignificantBits();

    private void Set(int leaf, int code)
    {
        var cells = Cells;
        for (var word = leaf * WordsPerLeaf; word < (leaf + 1) * WordsPerLeaf; word++)
        {
            cells[(code * Words) + word] = ulong.MaxValue;
        }

        onPath[code] |= (byte)WordsOf(leaf);
    }

    /// <summary>
    /// Forces the opposite of each failed lane's literal in a word, or marks its leaf as having a conflict.
    /// </summary>
    private void Settle(int word)
    {
        var leaf = word / WordsPerLeaf;
        var lanes = failed[word] & open[word];
        var bothValues = lanes & (lanes >> 1) & 0x5555555555555555;
        var closed = (lanes & OwnLane) != 0;

        // A variable whose two values fail closes the leaf with a single lemma.
        for (lanes = bothValues != 0 ? bothValues : lanes; lanes != 0 && !closed; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var opposite = CodeOf((64 * word) + (lane ^ 1));
            if (IsFree(leaf, opposite) && !Has(opposite, (64 * word) + 63))
            {
                leaves[leaf] = tree.Force(leaves[leaf], residual.Original(opposite));
                Set(leaf, opposite);
            }

            open[word] &= ~(3UL << (lane & ~1));
            closed = bothValues != 0;
        }

        if (closed)
        {
            open.AsSpan(leaf * WordsPerLeaf, WordsPerLeaf).Clear();
            Alive &= ~WordsOf(leaf);
        }
    }
}
