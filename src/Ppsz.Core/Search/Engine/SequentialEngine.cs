using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Search;

/// <summary>An engine whose epoch is a single slice, and whose parts count their work on one meter.</summary>
internal abstract class SequentialEngine : IEngine, ISlice
{
    [NotSaved]
    private long until;

    [NotSaved]
    private Outcome? outcome;

    public long Ticks { get; private set; }

    public virtual SearchProgress Progress => new() { Ticks = Ticks };

    protected Meter Meter { get; } = new();

    /// <summary>That of the present step, for the few parts that are not always quick.</summary>
    [field: NotSaved]
    protected CancellationToken Cancellation { get; private set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        until = Ticks + ticks;
        epoch.Add(this);
    }

    public void Run(int thread, CancellationToken cancellation)
    {
        while (outcome is null && Ticks < until)
        {
            cancellation.ThrowIfCancellationRequested();
            (Meter.Ticks, Cancellation) = (Ticks + 1, cancellation);
            outcome = Step();
            Ticks = Meter.Ticks;
        }
    }

    public Outcome? Commit() => outcome;

    public void Serialize(StateStream state)
    {
        Ticks = state.Exchange(Ticks);
        SerializeState(state);
    }

    /// <summary>
    /// Does one small unit of work and adds it to <see cref="Meter"/>. If it throws for cancellation, it has changed
    /// nothing.
    /// </summary>
    protected abstract Outcome? Step();

    protected abstract void SerializeState(StateStream state);
}
