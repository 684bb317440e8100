using Ppsz.Core.Cdcl.Inprocessing;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>An entry in the list of a watched literal.</summary>
/// <param name="Blocker">Another literal of the clause. While it is true, the clause need not be visited.</param>
/// <param name="Clause">A clause of the arena, or <see cref="ClauseArena.Binary"/>.</param>
internal readonly record struct Watch(Lit Blocker, int Clause);

/// <summary>
/// For each literal, the clauses that watch it. The search depends on their order, never on their room.
/// </summary>
internal sealed class WatchLists(ClauseSet formula)
{
    private int laidOut;

    public PooledLists<Watch> Lists { get; } = new(2 * formula.VariableCount, checked((2 * formula.LiteralCount) + 64));

    /// <summary>Gives one more list its first room, or returns false if all have it.</summary>
    public bool LayOutNext()
    {
        if (laidOut == Lists.Rooms.Length)
        {
            return false;
        }

        Lists.LayOut(laidOut, formula.ClausesWith(new Lit(laidOut++)).Length);
        return true;
    }

    public void Add(Lit first, Lit second, int clause)
    {
        Lists.Add(first.Code, new Watch(second, clause));
        Lists.Add(second.Code, new Watch(first, clause));
    }

    /// <summary>Takes the clause out of one list, and returns the ticks that this took.</summary>
    public int Remove(Lit watched, int clause)
    {
        var list = Lists[watched.Code];
        var place = 0;
        while (list[place].Clause != clause)
        {
            place++;
        }

        list[(place + 1)..].CopyTo(list[place..]);
        return Lists.Rooms[watched.Code].Count--;
    }

    /// <summary>
    /// Takes out all clauses from <paramref name="clause"/> on, and returns the ticks that this took.
    /// </summary>
    public long RemoveFrom(int clause)
    {
        var ticks = 0L;
        for (var code = 0; code < laidOut; code++)
        {
            var list = Lists[code];
            var kept = 0;
            foreach (var watch in list)
            {
                list[kept] = watch;
                kept += watch.Clause < clause ? 1 : 0;
            }

            Lists.Rooms[code].Count = kept;
            ticks += 4 + list.Length;
        }

        return ticks;
    }

    public void CopyBinaryClausesTo(ClauseSetBuilder builder)
    {
        for (var code = 0; code < laidOut; code++)
        {
            foreach (var watch in Lists[code])
            {
                if (watch.Clause == ClauseArena.Binary && code < watch.Blocker.Code)
                {
                    builder.Add(new Lit(code), watch.Blocker);
                }
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref laidOut);
        for (var code = 0; code < laidOut; code++)
        {
            var count = state.Exchange(Lists.Rooms[code].Count);
            if (state.IsLoading)
            {
                Lists.LayOut(code, Math.Max(count, formula.ClausesWith(new Lit(code)).Length));
                Lists.Rooms[code].Count = count;
            }

            state.Serialize(Lists[code]);
        }
    }
}
