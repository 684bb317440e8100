namespace Ppsz.Core.Cdcl;

/// <summary>How a solver searches (Oh, 2015).</summary>
internal enum Mode
{
    /// <summary>Frequent restarts and a variable order that changes quickly, which suits refutations.</summary>
    Focused,

    /// <summary>Rare restarts, a steady variable order and target phases, which suits finding models.</summary>
    Stable,
}

/// <summary>
/// When to restart. The focused mode does so when recent clauses have a higher glue than usual, and the stable mode
/// after numbers of conflicts that follow the Luby sequence, made by Knuth's reluctant doubling.
/// </summary>
internal struct Restarts
{
    private const double Margin = 1.1;
    private const int RecentWindow = 33;
    private const int UsualWindow = 100_000;
    private const long LubyUnit = 1024;

    private double recentGlue;
    private double usualGlue;
    private long conflicts;
    private long sinceRestart;
    private long lubyIndex;
    private int lubyExponent;

    public readonly double UsualGlue => usualGlue;

    public void NoteConflict(int glue)
    {
        conflicts++;
        sinceRestart++;

        // Until its window is full, each average is the plain mean.
        recentGlue += (glue - recentGlue) / Math.Min(conflicts, RecentWindow);
        usualGlue += (glue - usualGlue) / Math.Min(conflicts, UsualWindow);
    }

    /// <summary>Whether to restart now. The caller must then do so.</summary>
    public bool TryRestart(Mode mode)
    {
        var isDue = mode == Mode.Focused
            ? sinceRestart > 1 && recentGlue >= Margin * usualGlue
            : sinceRestart >= LubyUnit << lubyExponent;
        if (!isDue)
        {
            return false;
        }

        sinceRestart = 0;
        var isRunOver = long.TrailingZeroCount(lubyIndex + 1) == lubyExponent;
        (lubyIndex, lubyExponent) = isRunOver ? (lubyIndex + 1, 0) : (lubyIndex, lubyExponent + 1);
        return true;
    }
}
