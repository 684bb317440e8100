using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Search;

/// <summary>
/// Holds a search to <see cref="SearchSetup.MaxMemoryBytes"/>. All that grows in a search is in its checkpoint, so the
/// gauge counts the bytes that saving would write. It does so at fixed ticks, which makes the stop deterministic.
/// </summary>
internal sealed class MemoryGauge(Formula formula, long limit)
{
    // The state itself, the spare room in its arrays, and their old copies until those are collected.
    private const int Copies = 3;

    private readonly long formulaBytes =
        (16L * formula.VariableCount) + (8L * formula.ClauseCount) + (16L * formula.LiteralCount);

    // A tick adds well under a byte, and a count costs some ticks for each variable.
    private readonly long interval =
        1 + Math.Max(Math.Min(limit, 1L << 33) / 16, 512L * formula.VariableCount);

    /// <summary>The latest count, or 0 before the first.</summary>
    public long Bytes { get; private set; }

    /// <summary>Counts if that fell due between these ticks, and tells whether the count was too high.</summary>
    public bool IsExceeded(IEngine engine, long ticksBefore, long ticks)
    {
        if (ticksBefore / interval == ticks / interval)
        {
            return false;
        }

        var state = new StateStream(null, isLoading: false) { IsMeasuring = true };
        engine.Serialize(state);
        Bytes = formulaBytes + (Copies * state.Written);
        return Bytes > limit;
    }
}
