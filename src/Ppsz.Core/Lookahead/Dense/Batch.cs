using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<uint>;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// The kernel's rows for up to sixteen leaves of a tree, which are probed together. Each of a row's sixteen 32-bit words
/// belongs to one leaf, and with fewer leaves each has several words. In a word, candidate c has lane 2c for true and
/// lane 2c + 1 for false. The last lane assumes nothing, so it holds what is true at the leaf itself.
/// </summary>
internal sealed class Batch(int rowCount)
{
    public const int Words = 16;
    public const int LanesPerWord = 32;
    public const int CandidatesPerWord = 15;

    /// <summary>The lane for true of each candidate in a word.</summary>
    public const uint EvenLanes = 0x55555555;

    private const uint OwnLane = 1u << (LanesPerWord - 1);

    private readonly AlignedArray<Lanes> memory = new(rowCount);
    private readonly int[] leaves = new int[Words];
    private readonly int[] candidates = new int[Words * LanesPerWord / 2];
    private readonly int[] seeded = new int[Words];
    private readonly uint[] open = new uint[Words];
    private readonly uint[] failed = new uint[Words];

    // For each row, one bit for each word: whether the row's literal is on the path of that word's leaf.
    private readonly ushort[] onPath = new ushort[rowCount];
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
    public ReadOnlySpan<uint> Open => open;

    /// <summary>The words whose leaf has no conflict.</summary>
    public uint Alive { get; private set; }

    /// <summary>The words whose last pass met a failed literal.</summary>
    public uint Failing { get; private set; }

    private static Lanes WordBits =>
        Vector512.Create(1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);

    /// <summary>The leaf of a word, which must be in use.</summary>
    public int LeafOf(int word) => WordsPerLeaf == 1 ? word : word / WordsPerLeaf;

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
        onPath[1] = ushort.MaxValue;
        Array.Clear(open);
        Array.Clear(seeded);
        open.AsSpan(0, Count * WordsPerLeaf).Fill(OwnLane);
        var loaded = 0;

        // Neighbouring paths share their starts, so each is followed back only to where it meets the next, which
        // takes its words along from there.
        Span<(int Link, uint Words)> walks = stackalloc (int, uint)[Count];
        var waiting = 0;
        for (var leaf = 0; leaf < Count; leaf++)
        {
            var length = leaf + 1 < Count ? tree[tree.Meeting(leaves[leaf], leaves[leaf + 1])].Length : stack.Length;
            var (link, words) = (leaves[leaf], WordsOf(leaf));
            for (; ; link = tree[link].Parent, loaded++)
            {
                words |= waiting > 0 && walks[waiting - 1].Link == link ? walks[--waiting].Words : 0;
                if (tree[link].Length <= length)
                {
                    break;
                }

                Set(words, stack.CodeOf(tree[link].Literal));
            }

            walks[waiting++] = (link, words);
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
        Set(WordsOf(leaf), code);
    }

    /// <summary>Gives two lanes to a variable of the residual, and tells whether the leaf has room for more.</summary>
    public bool Seed(int leaf, int variable)
    {
        var (offset, candidate) = int.DivRem(seeded[leaf]++, CandidatesPerWord);
        var (word, lane) = ((leaf * WordsPerLeaf) + offset, 2 * candidate);
        Debug.Assert(offset < WordsPerLeaf);
        candidates[((LanesPerWord * word) + lane) / 2] = variable;
        Cell(2 * variable, word) |= 1u << lane;
        Cell((2 * variable) + 1, word) |= 2u << lane;
        open[word] |= 3u << lane;
        return seeded[leaf] < CandidatesPerWord * WordsPerLeaf;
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
            var lanes = Vector512.Create<uint>(open);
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
                var leaf = LeafOf(BitOperations.TrailingZeroCount(left));
                if (IsFree(leaf, code))
                {
                    Imply(leaf, code);
                }
            }
        }
    }

    public bool Has(int code, int lane) => ((Cell(code, lane / LanesPerWord) >> lane) & 1) != 0;

    private static uint NonZero(Lanes lanes) => (uint)(~Vector512.IsZero(lanes)).ExtractMostSignificantBits();

    private ref uint Cell(int code, int word) => ref Unsafe.Add(ref Unsafe.As<Lanes, uint>(ref memory[code]), word);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(uint words, int code)
    {
        memory[code] |= ~Vector512.IsZero(Vector512.Create(words) & WordBits);
        onPath[code] |= (ushort)words;
    }

    /// <summary>
    /// Forces the opposite of each failed lane's literal in a word, or marks its leaf as having a conflict.
    /// </summary>
    private void Settle(int word)
    {
        var leaf = LeafOf(word);
        var lanes = failed[word] & open[word];
        var bothValues = lanes & (lanes >> 1) & EvenLanes;
        var closed = (lanes & OwnLane) != 0;

        // A variable whose two values fail closes the leaf with a single lemma.
        for (lanes = bothValues != 0 ? bothValues : lanes; lanes != 0 && !closed; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var opposite = CodeOf((LanesPerWord * word) + (lane ^ 1));
            if (IsFree(leaf, opposite) && !Has(opposite, ((word + 1) * LanesPerWord) - 1))
            {
                leaves[leaf] = tree.Force(leaves[leaf], residual.Original(opposite));
                Set(WordsOf(leaf), opposite);
            }

            open[word] &= ~(3u << (lane & ~1));
            closed = bothValues != 0;
        }

        if (closed)
        {
            open.AsSpan(leaf * WordsPerLeaf, WordsPerLeaf).Clear();
            Alive &= ~WordsOf(leaf);
        }
    }
}
