namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>
/// How fast the General-case search closes its tree. It looks only at the later part of the work, because on a
/// structured formula the tree often loses its easy half at once and then stands still.
/// </summary>
internal struct Pace
{
    // Two earlier readings. The later one is renewed whenever the ticks have doubled.
    private (long Ticks, double Explored) earlier;
    private (long Ticks, double Explored) later;

    /// <summary>
    /// Takes a reading, and returns the ticks that the rest of the tree would take; infinity at a standstill.
    /// </summary>
    public double TicksLeft(long ticks, double explored)
    {
        if (ticks > 2 * later.Ticks)
        {
            (earlier, later) = (later, (ticks, explored));
        }

        return explored > earlier.Explored
            ? (1 - explored) * (ticks - earlier.Ticks) / (explored - earlier.Explored)
            : double.PositiveInfinity;
    }
}
