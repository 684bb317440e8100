using System.Runtime.CompilerServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Unit propagation with two watched literals, the first two of each clause. A clause that implies a literal has it
/// first. This is where the solver spends most of its time, and its only unsafe code.
/// </summary>
internal sealed class Propagator(Trail trail, ClauseArena arena, PooledLists lists)
{
    private const int LiteralCost = 20;
    private const int WatchCost = 2;
    private const int VisitCost = 12;

    private readonly Lit[] binaryConflict = new Lit[2];

    // Watches for lists that are full. They wait, because a list that moves can replace the pool that is being read.
    private (Lit Literal, Watch Watch)[] waiting = [];
    private int waitingCount;

    public long Ticks { get; set; }

    /// <summary>The clause that the last propagation found false.</summary>
    public int ConflictClause { get; private set; }

    public ReadOnlySpan<Lit> Conflict => ConflictClause == ClauseArena.Binary ? binaryConflict : arena[ConflictClause];

    /// <summary>The false literals that implied a variable's value. It must not be a decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Lit> CausesOf(ref readonly Assignment assignment) =>
        assignment.Reason == ClauseArena.Binary
            ? new ReadOnlySpan<Lit>(in assignment.Other)
            : arena[assignment.Reason][1..];

    /// <summary>Sets all implied literals, and returns false if a clause turns false on the way.</summary>
    public bool Propagate()
    {
        ConflictClause = ClauseArena.None;
        while (ConflictClause == ClauseArena.None && trail.Propagated < trail.Count)
        {
            PropagateInPlace();
            foreach (var (literal, watch) in waiting.AsSpan(0, waitingCount))
            {
                new WatchLists(lists).Add(literal, watch);
            }

            waitingCount = 0;
        }

        return ConflictClause == ClauseArena.None;
    }

    /// <summary>Propagates until there is nothing left, a conflict, or a waiting watch.</summary>
    private unsafe void PropagateInPlace()
    {
        fixed (sbyte* values = trail.Values)
        fixed (int* words = arena.Words)
        fixed (int* pool = lists.Words)
        fixed (ListRoom* rooms = lists.Rooms)
        {
            do
            {
                var falsified = ~trail.Literals[trail.Propagated++];
                var count = (int)((uint)rooms[falsified.Code].Count / Watch.Words);
                Ticks += LiteralCost + (WatchCost * count);
                if (count > waiting.Length)
                {
                    waiting = new (Lit, Watch)[2 * count];
                }

                Visit(falsified, values, words, pool, rooms);
            }
            while (trail.Propagated < trail.Count && ConflictClause == ClauseArena.None && waitingCount == 0);
        }
    }

    /// <summary>
    /// Visits the clauses that watch a literal. It calls nothing, so that its variables stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private unsafe void Visit(Lit falsified, sbyte* values, int* words, int* pool, ListRoom* rooms)
    {
        var read = (Watch*)(pool + rooms[falsified.Code].Start);
        var end = (Watch*)((int*)read + rooms[falsified.Code].Count);
        var write = read;
        while (read < end)
        {
            var watch = *write++ = *read++;
            if (values[(uint)watch.Blocker.Code] > 0)
            {
                continue;
            }

            var implied = watch.Blocker;
            if (watch.Clause != ClauseArena.Binary)
            {
                Ticks += VisitCost;
                var header = (ClauseHeader*)(words + (uint)watch.Clause);
                var literals = (Lit*)(header + 1);
                implied = new Lit(literals[0].Code ^ literals[1].Code ^ falsified.Code);
                if (values[(uint)implied.Code] > 0)
                {
                    write[-1] = new Watch(implied, watch.Clause);
                    continue;
                }

                literals[0] = implied;
                var found = FindUnfalsified(header, values);
                if (found is not null)
                {
                    var replacement = literals[1] = *found;
                    *found = falsified;
                    write--;
                    var room = rooms + (uint)replacement.Code;
                    if (room->Count < room->Capacity)
                    {
                        *(Watch*)(pool + (uint)(room->Start + room->Count)) = new Watch(implied, watch.Clause);
                        room->Count += Watch.Words;
                    }
                    else
                    {
                        waiting[waitingCount++] = (replacement, new Watch(implied, watch.Clause));
                    }

                    continue;
                }

                // Only this search has gone round the whole clause. The others share one round between them.
                Ticks += header->Size >> 2;
                literals[1] = falsified;
            }

            if (values[(uint)implied.Code] < 0)
            {
                (ConflictClause, binaryConflict[0], binaryConflict[1]) = (watch.Clause, implied, falsified);
                break;
            }

            trail.Assign(implied, watch.Clause, falsified);
        }

        while (read < end)
        {
            *write++ = *read++;
        }

        rooms[falsified.Code].Count -= (int)((int*)end - (int*)write);
    }

    /// <summary>An unwatched literal of the clause that is not false, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Lit* FindUnfalsified(ClauseHeader* header, sbyte* values)
    {
        var literals = (Lit*)(header + 1);
        var place = header->SearchFrom;
        do
        {
            if (values[(uint)literals[(uint)place].Code] >= 0)
            {
                header->SearchFrom = place;
                return literals + (uint)place;
            }

            place = place + 1 == header->Size ? 2 : place + 1;
        }
        while (place != header->SearchFrom);
        return null;
    }
}
