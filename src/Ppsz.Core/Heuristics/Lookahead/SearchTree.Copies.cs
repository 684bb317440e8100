using System.Runtime.InteropServices;

namespace Ppsz.Core.Heuristics.Lookahead;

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
        Keep(second, tips.Count, links[fork].Depth + 1);
        other.Keep(0, second, Floor);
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

    public void Save(BinaryWriter writer)
    {
        writer.Write(MemoryMarshal.AsBytes([used, unused, Floor, Cutoff, IsCut ? 1 : 0, tips.Count, Bookmark.Count]));
        writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Bookmark)));
        writer.Write(MemoryMarshal.AsBytes(Tips));
        writer.Write(MemoryMarshal.AsBytes(links.AsSpan(0, used)));
    }

    public void Load(BinaryReader reader)
    {
        (used, unused, Floor, Cutoff) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        IsCut = reader.ReadInt32() != 0;
        CollectionsMarshal.SetCount(tips, reader.ReadInt32());
        CollectionsMarshal.SetCount(Bookmark, reader.ReadInt32());
        links = new Link[used];
        reader.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(Bookmark)));
        reader.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(tips)));
        reader.ReadExactly(MemoryMarshal.AsBytes(links.AsSpan()));
    }

    private void Keep(int from, int to, int floor)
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
