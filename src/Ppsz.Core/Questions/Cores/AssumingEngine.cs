using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Runs any algorithm or analysis under assumptions, and after a refutation finds out which of them failed. The
/// searches see assumptions as unit clauses, which is fastest, so that is a second piece of work. It has a budget,
/// because it can be much harder than the first: clause learning has to do it alone, and on fewer assumptions.
/// </summary>
internal sealed class AssumingEngine(SearchContext context, IEngine first) : IEngine, IReporting
{
    // The budget is this, which is about a fifth of a second, plus twice the ticks of the refutation.
    private const long LeastBudget = 1 << 26;

    private IEngine engine = first;

    // All that the first engine has said, once it has ended and its memory has been given up.
    private ShardReport? ended;
    private SearchProgress endProgress = new();
    private int[] core = [];
    private bool hasCore;

    public long Ticks => (ended?.Ticks ?? 0) + engine.Ticks;

    public SearchProgress Progress => ended is null ? engine.Progress : endProgress with { Ticks = Ticks };

    public IReadOnlyList<string>? Warnings => ended is null ? engine.Warnings : ended.Warnings;

    public Outcome.Unsatisfiable? Refutation =>
        ended is null ? (engine as IReporting)?.Refutation
        : ended.Result?.FoundBy is { } foundBy ? new(foundBy)
        : null;

    public Outcome.ShareClosed? ClosedShare => ended is { Closed: true }
        ? new(ended.ClosingProof, ended.Division) { FailedAssumptions = Failed, Explanation = ended.Explanation }
        : null;

    public Outcome.Satisfiable? Witness => (engine as IReporting)?.Witness;

    private int[] Failed => (engine as FailedAssumptionSearch)?.Failed ?? [.. context.Options.Assume!.Distinct()];

    public void Plan(List<ISlice> epoch, long ticks) => engine.Plan(epoch, ticks);

    public Outcome? Commit()
    {
        var outcome = engine.Commit();
        if (ended is not null)
        {
            return outcome is null ? null : (Outcome?)Refutation ?? ClosedShare;
        }

        switch (outcome)
        {
            case Outcome.Unsatisfiable refutation:
                (core, hasCore) = (refutation.Core ?? [], refutation.Core is not null);
                var result = new SolveResult { Verdict = Verdict.Unsatisfiable, FoundBy = refutation.FoundBy };
                GoOnFrom(new ShardReport(engine.Ticks, AddTo(result) with { FailedAssumptions = null }));
                return null;
            case Outcome.ShareClosed(var closingProof, var division) share when context.Shard == 0:
                GoOnFrom(new ShardReport(engine.Ticks, null, Closed: true, closingProof, division)
                {
                    Explanation = share.Explanation,
                });
                return null;
            default:
                return outcome;
        }
    }

    public SolveResult AddTo(SolveResult result)
    {
        result = (engine as IReporting)?.AddTo(result) ?? result with { Analysis = ended?.Result?.Analysis };
        return result.Verdict == Verdict.Unsatisfiable ? result with { FailedAssumptions = Failed } : result;
    }

    public void Serialize(StateStream state)
    {
        if (state.Exchange(ended is not null))
        {
            ended = state.Exchange(ended!, PpszJson.Default.ShardReport);
            endProgress = state.Exchange(endProgress, PpszJson.Default.SearchProgress);
            state.SerializeArray(ref core);
            state.Serialize(ref hasCore);
            engine = state.IsLoading ? NewSearch(ended) : engine;
        }

        engine.Serialize(state);
    }

    private void GoOnFrom(ShardReport report)
    {
        ended = report with { Warnings = engine.Warnings };
        endProgress = engine.Progress with { EstimatedTicksLeft = null };
        engine = NewSearch(report);
    }

    private FailedAssumptionSearch NewSearch(ShardReport report) =>
        new(context, hasCore ? core : null, isRefuted: !report.Closed, LeastBudget + (2 * report.Ticks));
}
