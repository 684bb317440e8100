namespace Ppsz.Core.Cdcl;

/// <summary>Runs passes over a database one after another, a piece at a time.</summary>
internal sealed class PausableWork(ClauseDatabase database, IEnumerable<IEnumerable<Pause>> passes)
{
    // Short enough for the caller to notice a cancellation between two pieces.
    private const long LongestPiece = 1 << 22;

    private readonly IEnumerator<Pause> pauses = passes.SelectMany(pass => pass).GetEnumerator();

    /// <summary>Whether it has not begun, or stands at a pause at which it can be saved.</summary>
    public bool CanBeSaved { get; private set; } = true;

    /// <summary>
    /// Does one piece, which ends soon after these ticks at the latest. Returns whether work is left.
    /// </summary>
    public bool Advance(long until)
    {
        database.PauseAt = Math.Min(until, database.Ticks + LongestPiece);
        var goesOn = pauses.MoveNext() && !database.IsRefuted;
        CanBeSaved = goesOn && pauses.Current.CanBeSaved;
        return goesOn;
    }
}
