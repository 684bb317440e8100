using Ppsz.Core.Checkpoints;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Search;

/// <summary>A transformation of a job's formula as slices of its epochs, with its proof and its checkpoint.</summary>
internal sealed class TransformationRun : ISlice
{
    // Between two pieces of a replay, the lemmas are dropped.
    private const long ReplayedPiece = 1 << 24;

    private readonly ProofLog? proof;
    private readonly ProofLog? log;

    [NotSaved]
    private long until;

    private TransformationRun(SearchContext context, TransformationInfo info, ProofLog? log)
    {
        (proof, this.log) = (context.Proof, log);
        Work = info.Create(context.Clauses, log);
    }

    /// <summary>Read it between epochs only.</summary>
    public ITransformation Work { get; }

    /// <summary>Null if the job's question or the format of its proof rules the transformation out.</summary>
    public static TransformationRun? IfAllowed(SearchContext context, TransformationInfo info, ProofLog? log = null) =>
        info.Preserves >= context.MustPreserve && info.Steps <= context.AllowedSteps
            ? new(context, info, log ?? context.NewLog(context.Clauses))
            : null;

    public ISlice Plan(long ticks)
    {
        until = Work.Ticks + ticks;
        return this;
    }

    public void Run(int thread, CancellationToken cancellation) => Work.Advance(until, cancellation);

    /// <summary>Moves its new lemmas to the end of the proof.</summary>
    public void Commit() => proof?.Take(log);

    /// <summary>A checkpoint holds only how far it got, and loading repeats the work.</summary>
    public void Serialize(StateStream state)
    {
        var reached = state.Exchange(Work.IsDone ? long.MaxValue : Work.Ticks);
        for (; !Work.IsDone && Work.Ticks < reached; log?.Clear())
        {
            Work.Advance(Math.Min(reached, Work.Ticks + ReplayedPiece), state.Cancellation);
        }
    }
}
