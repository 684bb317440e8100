using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Search;

/// <summary>An engine whose epoch is a single slice.</summary>
internal abstract class SequentialEngine : IEngine, ISlice
{
    private long until;
    private Outcome? outcome;

    public long Ticks { get; protected set; }

    public virtual SearchProgress Progress => new() { Ticks = Ticks };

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
            outcome = Step(cancellation);
        }
    }

    public Outcome? Commit() => outcome;

    public void Keep(StateStream state)
    {
        Ticks = state.Exchange(Ticks);
        KeepState(state);
    }

    /// <summary>
    /// Does one small unit of work and adds it to <see cref="Ticks"/>. If it throws for cancellation, it has changed
    /// nothing.
    /// </summary>
    protected abstract Outcome? Step(CancellationToken cancellation);

    protected abstract void KeepState(StateStream state);
}
