using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Instance 0 under order 0, never restarted and without a cutoff, which makes it a look-ahead solver. The bound does
/// not rest on the lead, so it may do whatever preserves satisfiability, and it usually simplifies the formula first.
/// </summary>
internal sealed class Lead
{
    public static readonly FoundBy Name = new("lead");

    // Look-ahead thrives on short clauses, so eliminating a variable must add neither long ones nor more of them.
    private static readonly TransformationInfo Simplification = Preprocessor.Within(new(Growth: 0, Width: 3));

    private readonly SearchContext context;
    private readonly LookaheadPool unsimplified;
    private readonly GeneralSettings settings;
    private readonly TransformationRun? simplifying;

    public Lead(SearchContext context, LookaheadPool unsimplified, GeneralSettings settings)
    {
        (this.context, this.unsimplified, this.settings) = (context, unsimplified, settings);
        simplifying = settings.Preprocesses ? TransformationRun.IfAllowed(context, Simplification) : null;
        Search = simplifying is null ? new LeadSearch(context, unsimplified, settings.PartsPerShard) : null;
    }

    /// <summary>The work so far. Read it between epochs only.</summary>
    public long Ticks => (simplifying?.Work.Ticks ?? 0) + (Search?.Ticks ?? 0);

    /// <summary>Null while the formula is being simplified.</summary>
    public LeadSearch? Search { get; private set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        if (Search is null)
        {
            epoch.Add(simplifying!.Plan(ticks));
        }
        else
        {
            Search.Plan(epoch, ticks);
        }
    }

    public Outcome? Commit()
    {
        var outcome = Search is null ? CommitSimplifying() : Search.Commit();
        return outcome is Outcome.Satisfiable found && simplifying is not null
            ? found with { Values = simplifying.Work.ModelOfInput(found.Values, unsimplified.LeadRandom) }
            : outcome;
    }

    public void Serialize(StateStream state)
    {
        simplifying?.Serialize(state);
        if (Search is null)
        {
            CommitSimplifying();
        }

        Search?.Serialize(state);
    }

    private Outcome.Unsatisfiable? CommitSimplifying()
    {
        simplifying!.Commit();
        if (simplifying.Work is { IsDone: true, Result: { } result })
        {
            var lookaheads = result == unsimplified.Clauses ? unsimplified : new LookaheadPool(context, result);
            Search = new LeadSearch(context, lookaheads, settings.PartsPerShard);
        }

        return simplifying.Work is { IsDone: true, Result: null } ? new Outcome.Unsatisfiable(Name) : null;
    }
}
