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

    public void Save(BinaryWriter writer)
    {
        writer.Write(Ticks);
        SaveState(writer);
    }

    public void Load(BinaryReader reader, CancellationToken cancellation)
    {
        Ticks = reader.ReadInt64();
        LoadState(reader, cancellation);
    }

    /// <summary>Does one small unit of work and adds it to <see cref="Ticks"/>. If it throws for cancellation, it has changed nothing.</summary>
    protected abstract Outcome? Step(CancellationToken cancellation);

    protected abstract void SaveState(BinaryWriter writer);

    protected abstract void LoadState(BinaryReader reader, CancellationToken cancellation);
}
