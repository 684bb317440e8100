using Ppsz.Core.Cdcl.Inprocessing;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.General;

/// <summary>
/// Instance 0 under order 0, never restarted and without a cutoff, which makes it a look-ahead solver. It first
/// simplifies the formula. The bound does not rest on the lead, so it may do whatever preserves satisfiability.
/// </summary>
internal sealed class Lead : ISlice
{
    public static readonly FoundBy Name = new("lead");

    private readonly SearchContext context;
    private readonly LookaheadPool unsimplified;
    private readonly ProofLog? log;
    private readonly Simplifier simplifier;
    private long budget;

    public Lead(SearchContext context, LookaheadPool unsimplified)
    {
        (this.context, this.unsimplified) = (context, unsimplified);
        log = context.NewLog(context.Clauses);

        // Look-ahead thrives on short clauses, so eliminating a variable must add neither long ones nor more of them.
        simplifier = new Simplifier(context.Clauses, log, width: 3, growth: 0);
    }

    /// <summary>The work so far. Read it between epochs only.</summary>
    public long Ticks => simplifier.Ticks + (Search?.Ticks ?? 0);

    /// <summary>Null until the formula is simplified.</summary>
    public LeadSearch? Search { get; private set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        if (Search is null)
        {
            budget = ticks;
            epoch.Add(this);
        }
        else
        {
            Search.Plan(epoch, ticks);
        }
    }

    public void Run(int thread, CancellationToken cancellation) => simplifier.Advance(budget, cancellation);

    public Outcome? Commit()
    {
        var outcome = Search is null ? CommitSimplifier() : Search.Commit();
        return outcome is Outcome.Satisfiable found ? found with { Values = simplifier.Extend(found.Values) } : outcome;
    }

    /// <summary>The simplifier's course is fixed and short, so a checkpoint holds only how far it got.</summary>
    public void Serialize(StateStream state)
    {
        var simplified = state.Exchange(Search is null ? simplifier.Ticks : long.MaxValue);
        if (state.IsLoading)
        {
            Replay(simplified, state.Cancellation);
        }

        Search?.Serialize(state);
    }

    private void Replay(long ticks, CancellationToken cancellation)
    {
        for (; !simplifier.IsDone && simplifier.Ticks < ticks; log?.Clear())
        {
            cancellation.ThrowIfCancellationRequested();
            simplifier.Advance(Math.Min(ticks - simplifier.Ticks, 1 << 24), cancellation);
        }

        CommitSimplifier();
    }

    private Outcome.Unsatisfiable? CommitSimplifier()
    {
        context.Proof?.Take(log);

        if (simplifier is { IsDone: true, IsRefuted: false, Result: var result })
        {
            Search = new LeadSearch(context, result == unsimplified.Clauses ? unsimplified : new LookaheadPool(context, result));
        }

        return simplifier.IsRefuted ? new Outcome.Unsatisfiable(Name) : null;
    }
}
