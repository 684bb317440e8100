namespace Ppsz.Core.Search;

/// <summary>
/// How fast a search closes its tree. It looks only at the later part of the work, because on a structured formula the
/// tree often loses its easy half at once and then stands still.
/// </summary>
internal struct TreePace
{
    // How many times as fast as before the tree may close, for its pace to count as steady. The range is lopsided
    // because a random formula's tree speeds up at first, whereas one that slows down is usually about to stall.
    private const double LeastChange = 0.5;
    private const double MostChange = 4;

    // Two earlier readings. The later one is renewed whenever the ticks have doubled.
    private (long Ticks, double Explored) earlier;
    private (long Ticks, double Explored) later;

    /// <summary>Whether <see cref="Note"/> would keep a reading taken now.</summary>
    public readonly bool IsDue(long ticks) => ticks > 2 * later.Ticks;

    public void Note(long ticks, double explored)
    {
        if (IsDue(ticks))
        {
            (earlier, later) = (later, (ticks, explored));
        }
    }

    /// <summary>The ticks that the rest of the tree would take; infinity at a standstill.</summary>
    public readonly double TicksLeft(long ticks, double explored) => explored > earlier.Explored
        ? (1 - explored) * (ticks - earlier.Ticks) / (explored - earlier.Explored)
        : double.PositiveInfinity;

    /// <summary>
    /// Whether the later part of the work has closed the tree about as fast as the part before it. Only then is there
    /// reason to think that the pace will last.
    /// </summary>
    public readonly bool IsSteady(long ticks, double explored) =>
        (explored - earlier.Explored) / (ticks - earlier.Ticks) / (earlier.Explored / earlier.Ticks)
            is >= LeastChange and <= MostChange;
}
