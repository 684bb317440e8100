using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>What is fixed about a <see cref="CdclSolver"/>. A checkpoint loads only under the same settings.</summary>
internal sealed record CdclSettings
{
    /// <summary>The one mode that it searches in. Without it, it alternates between the two.</summary>
    public Mode? Mode { get; init; }

    /// <summary>The value that a variable is decided to before it has had one.</summary>
    public bool InitialPhase { get; init; } = true;

    /// <summary>Draws the first variable order. Without it, the highest variable goes first.</summary>
    public SplitMix? Random { get; init; }

    /// <summary>Whether it rewrites its formula from time to time.</summary>
    public bool Simplifies { get; init; } = true;

    /// <summary>
    /// Whether clauses and assumptions may come after the first solve. It then keeps all that it needs to undo the
    /// elimination of a variable.
    /// </summary>
    public bool IsIncremental { get; init; }

    /// <summary>Whether it fills an outbox, which the caller must then empty.</summary>
    public bool Exports { get; init; }

    /// <summary>The most variables that bounded variable addition may make.</summary>
    public int MostNewVariables { get; init; } = 1 << 24;

    /// <summary>Divides all intervals between chores, so that a test meets them on a tiny formula.</summary>
    public int IntervalDivisor { get; init; } = 1;

    /// <summary>The conflicts before the first reduction and the first rephasing.</summary>
    public int ConflictInterval => Math.Max(1, 1000 / IntervalDivisor);

    /// <summary>The unit of ticks for switching modes and for the gaps between rounds of inprocessing.</summary>
    public long TickInterval => Math.Max(40, 20_000_000 / IntervalDivisor);
}
