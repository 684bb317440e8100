using Ppsz.Core.Cdcl;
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
    private readonly Preprocessor preprocessor;

    [NotSaved]
    private long until;

    public Lead(SearchContext context, LookaheadPool unsimplified)
    {
        (this.context, this.unsimplified) = (context, unsimplified);
        log = context.NewLog(context.Clauses);

        // Look-ahead thrives on short clauses, so eliminating a variable must add neither long ones nor more of them.
        preprocessor = new Preprocessor(context.Clauses, log, new EliminationLimits(Growth: 0, Width: 3));
    }

    /// <summary>The work so far. Read it between epochs only.</summary>
    public long Ticks => preprocessor.Ticks + (Search?.Ticks ?? 0);

    /// <summary>Null until the formula is simplified.</summary>
    public LeadSearch? Search { get; private set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        if (Search is null)
        {
            until = preprocessor.Ticks + ticks;
            epoch.Add(this);
        }
        else
        {
            Search.Plan(epoch, ticks);
        }
    }

    public void Run(int thread, CancellationToken cancellation) => preprocessor.Advance(until, cancellation);

    public Outcome? Commit()
    {
        var outcome = Search is null ? CommitPreprocessor() : Search.Commit();
        return outcome is Outcome.Satisfiable found ? found with { Values = preprocessor.Extend(found.Values) } : outcome;
    }

    /// <summary>The preprocessor's course is fixed and short, so a checkpoint holds only how far it got.</summary>
    public void Serialize(StateStream state)
    {
        var simplified = state.Exchange(Search is null ? preprocessor.Ticks : long.MaxValue);
        if (state.IsLoading)
        {
            Replay(simplified, state.Cancellation);
        }

        Search?.Serialize(state);
    }

    private void Replay(long ticks, CancellationToken cancellation)
    {
        for (; !preprocessor.IsDone && preprocessor.Ticks < ticks; log?.Clear())
        {
            preprocessor.Advance(Math.Min(ticks, preprocessor.Ticks + (1 << 24)), cancellation);
        }

        CommitPreprocessor();
    }

    private Outcome.Unsatisfiable? CommitPreprocessor()
    {
        context.Proof?.Take(log);

        if (preprocessor is { IsDone: true, Result: { } result })
        {
            var lookaheads = result == unsimplified.Clauses ? unsimplified : new LookaheadPool(context, result);
            Search = new LeadSearch(context, lookaheads);
        }

        return preprocessor is { IsDone: true, Result: null } ? new Outcome.Unsatisfiable(Name) : null;
    }
}
