using Ppsz.Core.Heuristics;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Parts;

/// <summary>A sequential engine whose parts count their work on one meter, and whose steps are all short.</summary>
internal abstract class MeteredEngine : SequentialEngine
{
    protected Meter Meter { get; } = new();

    protected sealed override Outcome? Step(CancellationToken cancellation)
    {
        Meter.Ticks = Ticks + 1;
        var outcome = Step();
        Ticks = Meter.Ticks;
        return outcome;
    }

    protected sealed override void SaveState(BinaryWriter writer) => Keep(new Archive(writer));

    protected sealed override void LoadState(BinaryReader reader, CancellationToken cancellation) => Keep(new Archive(reader));

    protected abstract Outcome? Step();

    protected abstract void Keep(Archive archive);
}
