using Ppsz.Core.Heuristics;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Parts;

/// <summary>A sequential engine whose parts count their work on one meter.</summary>
internal abstract class MeteredEngine : SequentialEngine
{
    protected Meter Meter { get; } = new();

    /// <summary>That of the present step, for the few parts that are not always quick.</summary>
    protected CancellationToken Cancellation { get; private set; }

    protected sealed override Outcome? Step(CancellationToken cancellation)
    {
        (Meter.Ticks, Cancellation) = (Ticks + 1, cancellation);
        var outcome = Step();
        Ticks = Meter.Ticks;
        return outcome;
    }

    protected abstract Outcome? Step();
}
