using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Many growing lists in one array, since millions of small arrays would burden the collector. A list that outgrows its
/// room moves to the end of the pool, and its old room is lost until the lists are laid out again.
/// </summary>
internal sealed class PooledLists<T>(int listCount, int poolSize)
    where T : unmanaged
{
    /// <summary>The pool. Adding an item may replace it.</summary>
    public T[] Items { get; private set; } = GC.AllocateUninitializedArray<T>(poolSize);

    public ListRoom[] Rooms { get; } = new ListRoom[listCount];

    public int Used { get; private set; }

    public Span<T> this[int list] => Items.AsSpan(Rooms[list].Start, Rooms[list].Count);

    /// <summary>Frees the whole pool. Every list must then be given its room by <see cref="LayOut"/>.</summary>
    public void Reset() => Used = 0;

    /// <summary>Makes the list empty, in new room at the end of the pool.</summary>
    public void LayOut(int list, int capacity)
    {
        if (capacity > Items.Length - Used)
        {
            var larger = GC.AllocateUninitializedArray<T>(checked(Used + capacity + (Used / 2)));
            Items.AsSpan(0, Used).CopyTo(larger);
            Items = larger;
        }

        Rooms[list] = new ListRoom { Start = Used, Capacity = capacity };
        Used += capacity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int list, T item)
    {
        ref var room = ref Rooms[list];
        if (room.Count == room.Capacity)
        {
            Move(list);
        }

        Items[room.Start + room.Count++] = item;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Move(int list)
    {
        var items = this[list];
        LayOut(list, items.Length + (items.Length / 2) + 4);
        Rooms[list].Count = items.Length;
        items.CopyTo(this[list]);
    }
}

/// <summary>Where one of the <see cref="PooledLists{T}"/> lies in the pool.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ListRoom
{
    public int Start;
    public int Count;
    public int Capacity;
}
