using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>An entry in the list of a watched literal.</summary>
/// <param name="Blocker">Another literal of the clause. While it is true, the clause need not be visited.</param>
/// <param name="Clause">A clause of the arena, or <see cref="ClauseArena.Binary"/>.</param>
internal readonly record struct Watch(Lit Blocker, int Clause)
{
    public const int Words = 2;

    public bool IsBinary => Clause == ClauseArena.Binary;
}

/// <summary>The solver's lists, read as the clauses that watch each literal.</summary>
internal readonly struct WatchLists(PooledLists lists)
{
    public Span<Watch> this[Lit literal] => MemoryMarshal.Cast<int, Watch>(lists[literal.Code]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lit literal, Watch watch)
    {
        var words = lists.Append(literal.Code, Watch.Words);
        (words[1], words[0]) = (watch.Clause, watch.Blocker.Code);
    }

    public void Add(Lit first, Lit second, int clause)
    {
        Add(first, new Watch(second, clause));
        Add(second, new Watch(first, clause));
    }

    /// <summary>Takes the clause out of one list, and returns the ticks that this took.</summary>
    public int Remove(Lit watched, int clause)
    {
        var list = this[watched];
        var place = 0;
        while (list[place].Clause != clause)
        {
            place++;
        }

        list[(place + 1)..].CopyTo(list[place..]);
        lists.Rooms[watched.Code].Count -= Watch.Words;
        return list.Length;
    }

    /// <summary>
    /// Takes out all clauses from the place <paramref name="end"/> on, and returns the ticks that this took.
    /// </summary>
    public long KeepBefore(int end)
    {
        var ticks = 0L;
        for (var code = 0; code < lists.Count; code++)
        {
            var list = this[new Lit(code)];
            var kept = 0;
            foreach (var watch in list)
            {
                list[kept] = watch;
                kept += watch.Clause < end ? 1 : 0;
            }

            lists.Rooms[code].Count = Watch.Words * kept;
            ticks += 4 + list.Length;
        }

        return ticks;
    }

    /// <summary>Holds the same watches as <paramref name="other"/>.</summary>
    public void CopyFrom(PooledLists other)
    {
        lists.Reset(other.Count);
        for (var code = 0; code < other.Count; code++)
        {
            lists.Expect(code, other.Rooms[code].Count);
        }

        lists.LayOut();
        for (var code = 0; code < other.Count; code++)
        {
            other[code].CopyTo(lists.Append(code, other.Rooms[code].Count));
        }
    }
}
