using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Lookahead;

// How a tree leaves one search for another: copied for a slice, split for a lane, or saved in a checkpoint.
internal sealed partial class SearchTree
{
    /// <summary>
    /// Splits a tree of several paths at its highest fork. This one keeps the value that was to be searched first, and
    /// <paramref name="other"/> gets the second. The lemmas above the fork then stay in the proof for good.
    /// </summary>
    public void SplitInto(SearchTree other)
    {
        var fork = Meeting(tips[0], tips[^1]);
        var second = 1;
        while (Meeting(tips[second], tips[^1]) == fork)
        {
            second++;
        }

        other.CopyFrom(this);
        other.Bookmark.Clear();
        KeepOnly(second, tips.Count, links[fork].Depth + 1);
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
        Closings = 0;
        tips.Clear();
        tips.AddRange(other.Tips);
        Bookmark.Clear();
        Bookmark.AddRange(other.Bookmark);
    }

    public void Keep(StateStream state)
    {
        (used, unused) = (state.Exchange(used), state.Exchange(unused));
        (Floor, Cutoff, IsCut) = (state.Exchange(Floor), state.Exchange(Cutoff), state.Exchange(IsCut));
        links = links.Length < used ? new Link[used] : links;
        state.Keep(links.AsSpan(0, used));
        state.Keep(tips);
        state.Keep(Bookmark);
    }

    private void KeepOnly(int from, int to, int floor)
    {
        (Log, var wasCut) = (null, IsCut);
        for (var place = 0; place < tips.Count; place++)
        {
            if (place < from || place >= to)
            {
                Remove(tips[place], closed: false);
            }
        }

        tips.RemoveRange(to, tips.Count - to);
        tips.RemoveRange(0, from);
        (Floor, IsCut) = (floor, wasCut);
    }
}
