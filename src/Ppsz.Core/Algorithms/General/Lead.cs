using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Instance 0 under order 0, never restarted and without a cutoff, which makes it a look-ahead solver. The bound does
/// not rest on the lead, so it may do whatever preserves satisfiability, and it usually simplifies the formula first.
/// </summary>
internal sealed class Lead : ISlice
{
    public static readonly FoundBy Name = new("lead");

    // Look-ahead thrives on short clauses, so eliminating a variable must add neither long ones nor more of them.
    private static readonly EliminationLimits Limits = new(Growth: 0, Width: 3);

    private readonly SearchContext context;
    private readonly LookaheadPool unsimplified;
    private readonly GeneralSettings settings;
    private readonly ProofLog? log;
    private readonly Preprocessor? preprocessor;

    [NotSaved]
    private long until;

    public Lead(SearchContext context, LookaheadPool unsimplified, GeneralSettings settings)
    {
        (this.context, this.unsimplified, this.settings) = (context, unsimplified, settings);
        log = context.NewLog(context.Clauses);
        preprocessor = settings.Preprocesses ? new Preprocessor(context.Clauses, log, Limits) : null;
        Search = settings.Preprocesses ? null : new LeadSearch(context, unsimplified, settings.PartsPerShard);
    }

    /// <summary>The work so far. Read it between epochs only.</summary>
    public long Ticks => (preprocessor?.Ticks ?? 0) + (Search?.Ticks ?? 0);

    /// <summary>Null while the formula is being simplified.</summary>
    public LeadSearch? Search { get; private set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        if (Search is null)
        {
            until = Ticks + ticks;
            epoch.Add(this);
        }
        else
        {
            Search.Plan(epoch, ticks);
        }
    }

    public void Run(int thread, CancellationToken cancellation) => preprocessor?.Advance(until, cancellation);

    public Outcome? Commit()
    {
        var outcome = Search is null ? CommitPreprocessor() : Search.Commit();
        return outcome is Outcome.Satisfiable found && preprocessor is not null
            ? found with { Values = preprocessor.Extend(found.Values, unsimplified.LeadRandom) }
            : outcome;
    }

    /// <summary>The preprocessor's course is fixed and short, so a checkpoint holds only how far it got.</summary>
    public void Serialize(StateStream state)
    {
        var simplified = state.Exchange(Search is null ? Ticks : long.MaxValue);
        if (state.IsLoading && preprocessor is not null)
        {
            for (; !preprocessor.IsDone && preprocessor.Ticks < simplified; log?.Clear())
            {
                preprocessor.Advance(Math.Min(simplified, preprocessor.Ticks + (1 << 24)), state.Cancellation);
            }

            CommitPreprocessor();
        }

        Search?.Serialize(state);
    }

    private Outcome.Unsatisfiable? CommitPreprocessor()
    {
        context.Proof?.Take(log);
        if (preprocessor is { IsDone: true, Result: { } result })
        {
            var lookaheads = result == unsimplified.Clauses ? unsimplified : new LookaheadPool(context, result);
            Search = new LeadSearch(context, lookaheads, settings.PartsPerShard);
        }

        return preprocessor is { IsDone: true, Result: null } ? new Outcome.Unsatisfiable(Name) : null;
    }
}
