using System.Runtime.CompilerServices;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Unit propagation that takes a spare clause only when no core clause is unit, so that few new clauses become needed
/// (Heule, Hunt and Wetzler, FMCAD 2013). A clause watches its first two literals, in the lists of its
/// <see cref="Standing"/>, and is known here by the start of its literals.
/// </summary>
/// <remarks>
/// Watches are never searched for. One whose clause has changed its standing is dropped when propagation meets it.
/// </remarks>
internal sealed class CoreFirstPropagator(ProofClauses clauses)
{
    private const int BytesPerLiteral = 64;

    private bool[] isTrue = [];
    private int[] reasons = [];
    private int[] trail = [];
    private WatchList[] lists = [];
    private int assigned;
    private long watchRoom;

    // How far along the trail each standing has been propagated, and how far into the spare list of that literal.
    private int coreHead;
    private int spareHead;
    private int spareWatch;

    public long Ticks { get; private set; }

    public long Bytes => (8 * watchRoom) + ((long)BytesPerLiteral * isTrue.Length);

    /// <summary>The true literals, in the order of their assignment.</summary>
    public ReadOnlySpan<int> Trail => trail.AsSpan(0, assigned);

    public bool IsTrue(int literal) => isTrue[literal];

    /// <summary>The clause that forced a true literal, or 0 if it was assumed.</summary>
    public ref int ReasonOf(int literal) => ref reasons[literal >> 1];

    public void Reserve(int literals)
    {
        if (literals > isTrue.Length)
        {
            Array.Resize(ref isTrue, 2 * literals);
            Array.Resize(ref reasons, literals);
            Array.Resize(ref trail, literals);
            Array.Resize(ref lists, 4 * literals);
        }
    }

    /// <summary>Gives a clause a live standing other than the one that it has.</summary>
    public void Attach(int number, Standing standing)
    {
        clauses.SetStanding(number, standing);
        var start = clauses[number].Start;
        if (clauses.LiteralsAt(start) is [var first, var second, ..])
        {
            Add(ref lists[(2 * first) + (int)standing], new Watch(second, start));
            Add(ref lists[(2 * second) + (int)standing], new Watch(first, start));
        }

        Ticks++;
    }

    public void ClearWatches()
    {
        foreach (ref var list in lists.AsSpan())
        {
            list.Count = 0;
        }
    }

    public void Assign(int literal, int reason)
    {
        isTrue[literal] = true;
        reasons[literal >> 1] = reason;
        trail[assigned++] = literal;
    }

    /// <summary>Keeps so many literals of the trail, which count as propagated.</summary>
    public void Undo(int kept)
    {
        foreach (var literal in Trail[kept..])
        {
            isTrue[literal] = false;
        }

        (assigned, coreHead, spareHead, spareWatch) = (kept, kept, kept, 0);
    }

    /// <summary>Returns a clause that has become false, or 0 if there is none.</summary>
    public int Propagate()
    {
        var conflict = 0;
        while (conflict == 0 && spareHead < assigned)
        {
            conflict = coreHead < assigned
                ? Visit(trail[coreHead++] ^ 1, Standing.Core, 0)
                : Visit(trail[spareHead] ^ 1, Standing.Spare, spareWatch);
        }

        return conflict;
    }

    /// <summary>
    /// Visits the watches of a literal that has become false. A spare list is left at its first unit, since the core
    /// comes first again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Visit(int falsified, Standing standing, int from)
    {
        ref var list = ref lists[(2 * falsified) + (int)standing];
        var (watches, count, truth, words) = (list.Watches, list.Count, isTrue, clauses.Words);
        var (at, conflict) = (from, 0);
        while (at < count)
        {
            ref var watch = ref watches[at];
            if (truth[watch.Blocker])
            {
                at++;
                continue;
            }

            Ticks++;
            var start = watch.Start;
            var header = words[start - 1];
            if ((header & 3) != (int)standing)
            {
                watch = watches[--count];
                continue;
            }

            var literals = words.AsSpan(start, header >> ProofClauses.StandingBits);
            var other = watch.Blocker = literals[1] ^ literals[0] ^ falsified;
            if (truth[other])
            {
                at++;
                continue;
            }

            var next = 2;
            while ((uint)next < (uint)literals.Length && truth[literals[next] ^ 1])
            {
                next++;
            }

            if ((uint)next < (uint)literals.Length)
            {
                var open = literals[next];
                if (truth[open])
                {
                    watch.Blocker = open;
                    at++;
                    continue;
                }

                (literals[0], literals[1], literals[next]) = (other, open, falsified);
                Add(ref lists[(2 * open) + (int)standing], watch);
                watch = watches[--count];
                continue;
            }

            if (truth[other ^ 1])
            {
                conflict = start;
                break;
            }

            Assign(other, start);
            at++;
            if (standing == Standing.Spare)
            {
                break;
            }
        }

        list.Count = count;
        Ticks += 1 + ((at - from) >> 2);
        if (standing == Standing.Spare)
        {
            (spareHead, spareWatch) = at < count ? (spareHead, at) : (spareHead + 1, 0);
        }

        return conflict;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref WatchList list, Watch watch)
    {
        if (list.Watches is null || list.Count == list.Watches.Length)
        {
            Grow(ref list);
        }

        list.Watches![list.Count++] = watch;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(ref WatchList list)
    {
        Array.Resize(ref list.Watches, Math.Max(4, 2 * list.Count));
        watchRoom += list.Watches.Length - list.Count;
    }

    /// <summary>While the blocker, another literal of the clause, is true, the clause need not be looked at.</summary>
    private record struct Watch(int Blocker, int Start);

    private struct WatchList
    {
        public Watch[] Watches;
        public int Count;
    }
}
