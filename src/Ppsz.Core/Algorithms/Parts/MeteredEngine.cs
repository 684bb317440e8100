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

    protected sealed override void SaveState(BinaryWriter writer) => Keep(new(writer.BaseStream, isLoading: false));

    protected sealed override void LoadState(BinaryReader reader, CancellationToken cancellation) =>
        Keep(new(reader.BaseStream, isLoading: true, cancellation));

    protected abstract Outcome? Step();

    protected abstract void Keep(StateStream state);
}
