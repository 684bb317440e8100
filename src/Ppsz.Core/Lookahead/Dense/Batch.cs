using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// The kernel's rows for up to eight tips of a tree, which are probed together. Each of a row's eight 64-bit words
/// belongs to one tip, and with fewer tips each has several words. In a word, candidate c has lane 2c for true and lane
/// 2c + 1 for false. The last lane assumes nothing, so it holds what is true at the tip itself.
/// </summary>
internal sealed class Batch(int rowCount)
{
    public const int Words = 8;
    public const int CandidatesPerWord = 31;

    private const ulong OwnLane = 1UL << 63;

    private readonly AlignedArray<Lanes> memory = new(rowCount);
    private readonly int[] tips = new int[Words];
    private readonly int[] candidates = new int[Words * 32];
    private readonly ulong[] open = new ulong[Words];
    private readonly ulong[] failed = new ulong[Words];

    // For each row, the words whose path has its literal.
    private readonly byte[] onPath = new byte[rowCount];
    private SearchTree tree = new();
    private Residual residual = new();

    public int Count { get; private set; }

    public int WordsPerTip { get; private set; }

    public Span<Lanes> Rows => memory.First(residual.RowCount);

    /// <summary>The paths' tips, which move on as literals are added.</summary>
    public Span<int> Tips => tips.AsSpan(0, Count);

    /// <summary>
    /// For each word, the lanes that have neither failed nor been decided. None at all if its tip has a conflict.
    /// </summary>
    public ReadOnlySpan<ulong> Open => open;

    /// <summary>The words whose tip has no conflict.</summary>
    public uint Alive { get; private set; }

    /// <summary>The words whose last pass met a failed literal.</summary>
    public uint Failing { get; private set; }

    private Span<ulong> Cells => MemoryMarshal.Cast<Lanes, ulong>(Rows);

    /// <summary>Takes the last tips off a tree.</summary>
    public void Take(SearchTree from)
    {
        tree = from;
        Count = Math.Min(Words, from.Tips.Length);
        WordsPerTip = Words / Count;
        from.Take(Tips);
    }

    /// <summary>Starts the rows from the literals of each path that the residual has not taken into account.</summary>
    public int Load(ResidualStack stack)
    {
        residual = stack.Top;
        Alive = (1u << (Count * WordsPerTip)) - 1;
        Rows.Clear();
        Rows[1] = Lanes.AllBitsSet;
        onPath.AsSpan(0, residual.RowCount).Clear();
        onPath[1] = byte.MaxValue;
        Array.Clear(open);
        open.AsSpan(0, Count * WordsPerTip).Fill(OwnLane);
        var loaded = 0;
        for (var tip = 0; tip < Count; tip++)
        {
            for (var link = tips[tip]; tree[link].Length > stack.Length; link = tree[link].Parent, loaded++)
            {
                Set(tip, stack.CodeOf(tree[link].Literal));
            }
        }

        return loaded;
    }

    public uint WordsOf(int tip) => ((1u << WordsPerTip) - 1) << (tip * WordsPerTip);

    public bool IsFree(int tip, int code) => ((onPath[code] | onPath[code ^ 1]) & WordsOf(tip)) == 0;

    /// <summary>Adds to a path a free literal that needs no lemma.</summary>
    public void Imply(int tip, int code)
    {
        tips[tip] = tree.Imply(tips[tip], residual.Original(code));
        Set(tip, code);
    }

    /// <summary>Gives two lanes to each of a tip's candidates, which are variables of the residual.</summary>
    public void Seed(int tip, ReadOnlySpan<int> variables)
    {
        var cells = Cells;
        var (word, lane) = (tip * WordsPerTip, 0);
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
    /// <paramref name="impatience"/> words still change. Returns the number of passes.
    /// </summary>
    public int Probe(int impatience, CancellationToken cancellation)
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
            mass = Vector512.ConditionalSelect(Vector512.IsZero(survey.Conflicts & lanes), survey.Mass, Lanes.AllBitsSet);
            for (var words = Failing; words != 0; words &= words - 1)
            {
                Settle(BitOperations.TrailingZeroCount(words));
            }

            if (BitOperations.PopCount(changing & Alive) <= impatience)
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

    /// <summary>Puts on each path the literals that unit propagation has found at its tip.</summary>
    public void ImplyOwn(Span<(int Code, uint Words)> room)
    {
        foreach (var (code, words) in RowsWith(Vector512.Create(OwnLane), room))
        {
            for (var left = words & Alive; left != 0; left &= left - 1)
            {
                var tip = BitOperations.TrailingZeroCount(left) / WordsPerTip;
                if (IsFree(tip, code))
                {
                    Imply(tip, code);
                }
            }
        }
    }

    public bool Has(int code, int lane) => ((Cells[(code * Words) + (lane >> 6)] >> lane) & 1) != 0;

    private static uint NonZero(Lanes lanes) => (uint)(~Vector512.IsZero(lanes)).ExtractMostSignificantBits();

    private void Set(int tip, int code)
    {
        var cells = Cells;
        for (var word = tip * WordsPerTip; word < (tip + 1) * WordsPerTip; word++)
        {
            cells[(code * Words) + word] = ulong.MaxValue;
        }

        onPath[code] |= (byte)WordsOf(tip);
    }

    /// <summary>Draws the conclusions from a word's failed lanes.</summary>
    private void Settle(int word)
    {
        var tip = word / WordsPerTip;
        var lanes = failed[word] & open[word];
        var bothValues = lanes & (lanes >> 1) & 0x5555555555555555;
        var closed = (lanes & OwnLane) != 0;

        // A variable whose two values fail closes the tip with a single lemma.
        for (lanes = bothValues != 0 ? bothValues : lanes; lanes != 0 && !closed; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var opposite = CodeOf((64 * word) + (lane ^ 1));
            if (IsFree(tip, opposite) && !Has(opposite, (64 * word) + 63))
            {
                tips[tip] = tree.Force(tips[tip], residual.Original(opposite));
                Set(tip, opposite);
            }

            open[word] &= ~(3UL << (lane & ~1));
            closed = bothValues != 0;
        }

        if (closed)
        {
            open.AsSpan(tip * WordsPerTip, WordsPerTip).Clear();
            Alive &= ~WordsOf(tip);
        }
    }
}
