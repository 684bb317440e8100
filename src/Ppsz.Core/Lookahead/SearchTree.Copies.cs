using System.Diagnostics;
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
            links = new Link[other.links.Length];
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
    }
}
