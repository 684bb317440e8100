using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Lookahead;

// How a tree leaves one search for another: copied for a slice, split for another thread, or saved in a checkpoint.
internal sealed partial class SearchTree
{
    /// <summary>
    /// Splits a tree of several paths at its highest fork. This one keeps the value that was to be searched first, and
    /// <paramref name="other"/> gets the second. The lemmas above the fork then stay in the proof for good.
    /// </summary>
    public void SplitInto(SearchTree other)
    {
        Debug.Assert(leaves.Count > 1 && Cutoff == NoCutoff);
        var fork = Meeting(leaves[0], leaves[^1]);
        var second = 1;
        while (Meeting(leaves[second], leaves[^1]) == fork)
        {
            second++;
        }

        other.CopyFrom(this);
        other.Bookmark.Clear();
        KeepOnly(second, leaves.Count, links[fork].Depth + 1);
        other.KeepOnly(0, second, Floor);
    }

    public void CopyFrom(SearchTree other)
    {
        if (links.Length < other.used)
        {
            links = new Link[RoomFor(other.used)];
        }

        other.links.AsSpan(0, other.used).CopyTo(links);
        (used, unused, Floor, Cutoff, IsCut) = (other.used, other.unused, other.Floor, other.Cutoff, other.IsCut);
        (Closings, GuessesSinceConflict) = (0, other.GuessesSinceConflict);
        leaves.Clear();
        leaves.AddRange(other.Leaves);
        Bookmark.Clear();
        Bookmark.AddRange(other.Bookmark);
    }

    public void Serialize(StateStream state)
    {
        (used, unused) = (state.Exchange(used), state.Exchange(unused));
        (Floor, Cutoff, IsCut) = (state.Exchange(Floor), state.Exchange(Cutoff), state.Exchange(IsCut));
        GuessesSinceConflict = state.Exchange(GuessesSinceConflict);
        links = links.Length < used ? new Link[used] : links;
        state.Serialize(links.AsSpan(0, used));
        state.Serialize(leaves);
        state.Serialize(Bookmark);
    }

    private void KeepOnly(int from, int to, int floor)
    {
        (Log, var wasCut) = (null, IsCut);
        for (var place = 0; place < leaves.Count; place++)
        {
            if (place < from || place >= to)
            {
                Remove(leaves[place], closed: false);
            }
        }

        leaves.RemoveRange(to, leaves.Count - to);
        leaves.RemoveRange(0, from);
        (Floor, IsCut) = (floor, wasCut);
        Compact();
    }

    /// <summary>
    /// Moves the links of the open paths to a smaller array, if that frees at least a quarter of the present one. They
    /// get other places, which no search depends on.
    /// </summary>
    private void Compact()
    {
        // The new place of each link, or Root for one that is on no path.
        var places = ArrayPool<int>.Shared.Rent(used);
        places.AsSpan(0, used).Clear();
        var count = 1;
        foreach (var leaf in leaves)
        {
            for (var link = leaf; link != Root && places[link] == Root; link = links[link].Parent)
            {
                places[link] = count++;
            }
        }

        if (RoomFor(count) <= links.Length - (links.Length / 4))
        {
            var moved = new Link[RoomFor(count)];
            for (var link = 0; link < used; link++)
            {
                if ((link == Root || places[link] != Root) && links[link] is var old)
                {
                    moved[places[link]] = old with { Parent = places[old.Parent], Decision = places[old.Decision] };
                }
            }

            foreach (ref var leaf in CollectionsMarshal.AsSpan(leaves))
            {
                leaf = places[leaf];
            }

            (links, used, unused) = (moved, count, Root);
        }

        ArrayPool<int>.Shared.Return(places);
    }
}
