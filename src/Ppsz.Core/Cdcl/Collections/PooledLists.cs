using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Many growing lists of words in one array, since millions of small arrays would burden the garbage collector. A list
/// that outgrows its room moves to the end of the pool. A solver has one list for each literal, and uses the same pool
/// in turn for its watches and for its occurrence lists.
/// </summary>
/// <remarks>Only the lists' contents are saved, so no decision and no tick may depend on where they lie.</remarks>
internal sealed class PooledLists
{
    [NotSaved]
    private int[] words = [];

    [NotSaved]
    private ListRoom[] rooms = [];

    [NotSaved]
    private int used;

    /// <summary>The pool. Adding to a list may replace it.</summary>
    public int[] Words => words;

    public ListRoom[] Rooms => rooms;

    public int Count { get; private set; }

    public Span<int> this[int list] => words.AsSpan(rooms[list].Start, rooms[list].Count);

    /// <summary>Adds empty lists until there are this many.</summary>
    public void Grow(int count)
    {
        Arrays.Reserve(ref rooms, count);
        rooms.AsSpan(Count..count).Clear();
        Count = count;
    }

    /// <summary>Empties the pool, and leaves this many lists without any room.</summary>
    public void Reset(int count)
    {
        (Count, used) = (0, 0);
        Grow(count);
    }

    /// <summary>After a reset, notes that the list will need room for more words.</summary>
    public void Expect(int list, int more) => rooms[list].Capacity += more;

    /// <summary>Gives each list the room that is expected, and some to spare.</summary>
    public void LayOut()
    {
        var total = 0L;
        foreach (ref var room in rooms.AsSpan(0, Count))
        {
            room = new ListRoom { Start = checked((int)total), Capacity = WithSpare(room.Capacity) };
            total += room.Capacity;
        }

        Arrays.ReserveWords(ref words, 0, total);
        used = (int)total;
    }

    /// <summary>Makes the list longer by some words, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Append(int list, int more)
    {
        ref var room = ref rooms[list];
        if (room.Count + more > room.Capacity)
        {
            Move(ref room, more);
        }

        room.Count += more;
        return words.AsSpan(room.Start + room.Count - more, more);
    }

    /// <summary>
    /// Closes the gaps that moved lists have left, if they are a quarter of the pool. All lists move.
    /// </summary>
    public void Defragment()
    {
        var needed = 0L;
        foreach (var room in rooms.AsSpan(0, Count))
        {
            needed += WithSpare(room.Count) + 2;
        }

        if (used < needed * 4 / 3)
        {
            return;
        }

        var order = new long[Count];
        for (var list = 0; list < Count; list++)
        {
            order[list] = ((long)rooms[list].Start << 32) | (uint)list;
        }

        new NumberSort<long>().Sort(order);
        used = 0;
        foreach (var key in order)
        {
            ref var room = ref rooms[(int)key];
            this[(int)key].CopyTo(words.AsSpan(used));
            (room.Start, room.Capacity) = (used, Math.Min(room.Capacity, WithSpare(room.Count) + 2));
            used += room.Capacity;
        }
    }

    public void Serialize(StateStream state)
    {
        var lengths = rooms.Take(Count).Select(room => room.Count).ToArray();
        state.SerializeArray(ref lengths);
        if (state.IsLoading)
        {
            Reset(lengths.Length);
            for (var list = 0; list < Count; list++)
            {
                Expect(list, lengths[list]);
            }

            LayOut();
        }

        for (var list = 0; list < Count; list++)
        {
            state.Serialize(state.IsLoading ? Append(list, lengths[list]) : this[list]);
        }
    }

    // A watch takes two words, so an even number stays even.
    private static int WithSpare(int length) => length + (length / 8 * 2);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Move(ref ListRoom room, int more)
    {
        var capacity = room.Count + (room.Count / 4 * 2) + (2 * more);
        Arrays.ReserveWords(ref words, used, (long)used + capacity);
        words.AsSpan(room.Start, room.Count).CopyTo(words.AsSpan(used));
        (room.Start, room.Capacity) = (used, capacity);
        used += capacity;
    }
}

/// <summary>Where one of the <see cref="PooledLists"/> lies in the pool, in words.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ListRoom
{
    public int Start;
    public int Count;
    public int Capacity;
}
