using Ppsz.Core.Dimacs;

namespace Ppsz.Core.Input.Dimacs;

/// <summary>
/// A list that only grows. It keeps segments and joins them once, so its peak is twice its contents at any size, where
/// a list that doubles its array needs up to four times.
/// </summary>
internal sealed class IntSegments
{
    private const int LargestSegment = 1 << 18;

    private readonly List<int[]> full = [];
    private int[] last = new int[256];
    private int inFull;
    private int inLast;

    public int Count => inFull + inLast;

    public void Add(int value)
    {
        if (inLast == last.Length)
        {
            Grow();
        }

        last[inLast++] = value;
    }

    public int[] ToArray(int leadingZeros = 0)
    {
        var all = new int[leadingZeros + Count];
        var at = leadingZeros;
        foreach (var segment in full)
        {
            segment.CopyTo(all, at);
            at += segment.Length;
        }

        last.AsSpan(0, inLast).CopyTo(all.AsSpan(at));
        return all;
    }

    private void Grow()
    {
        if (Count > Array.MaxLength - (2 * LargestSegment))
        {
            throw new DimacsException("The formula has more than two billion literals or clauses.") { IsTooLarge = true };
        }

        full.Add(last);
        (inFull, inLast) = (Count, 0);
        last = GC.AllocateUninitializedArray<int>(Math.Min(4 * last.Length, LargestSegment));
    }
}
