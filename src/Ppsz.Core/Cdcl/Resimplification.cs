using Ppsz.Core.Cdcl.Inprocessing;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Runs the simplifier on what a learner knows of the formula. The learner must rest until it is done.
/// </summary>
internal sealed class Resimplification(ClauseDatabase source, int growth, ProofLog? proof) : ISlice
{
    public Simplifier? Simplifier { get; private set; }

    public ProofLog? Proof => proof;

    public long Ticks => Simplifier?.Ticks ?? 0;

    /// <summary>The ticks at which <see cref="Run"/> stops.</summary>
    public long Until { get; set; }

    public void Run(int thread, CancellationToken cancellation)
    {
        const long Piece = 1 << 24;
        Simplifier ??= new Simplifier(source.IrredundantClauses(cancellation), proof, growth: growth);
        while (!Simplifier.IsDone && Ticks < Until)
        {
            cancellation.ThrowIfCancellationRequested();
            Simplifier.Advance(Math.Min(Piece, Until - Ticks), cancellation);
        }
    }

    public void Serialize(StateStream state)
    {
        Until = state.Exchange(Ticks);
        if (state.IsLoading)
        {
            Run(0, state.Cancellation);
            proof?.Clear();
        }
    }
}
