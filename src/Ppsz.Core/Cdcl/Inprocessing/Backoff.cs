namespace Ppsz.Core.Cdcl;

/// <summary>
/// Says in which rounds a technique runs. Each time that it finds nothing, it sits out one more round than last time.
/// </summary>
internal struct Backoff
{
    private int delay;
    private int skipped;

    /// <summary>Whether the technique runs in this round. If so, <see cref="Report"/> must follow.</summary>
    public bool TakeTurn()
    {
        var isItsTurn = skipped >= delay;
        skipped = isItsTurn ? 0 : skipped + 1;
        return isItsTurn;
    }

    public void Report(bool hasFoundAny) => delay = hasFoundAny ? delay / 2 : delay + 1;
}
