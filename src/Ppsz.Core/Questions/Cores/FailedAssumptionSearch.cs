using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Shrinks the assumptions of a refuted formula. It ends when those that are left are all needed, or at its budget.
/// </summary>
/// <param name="context">The formula with its assumptions.</param>
/// <param name="core">The submitted clauses to go by, or null for all.</param>
/// <param name="isRefuted">
/// False for a shard that has closed only its own share, so that there may yet be a model.
/// </param>
/// <param name="budget">The most ticks to spend.</param>
internal sealed class FailedAssumptionSearch(SearchContext context, int[]? core, bool isRefuted, long budget)
    : SequentialEngine
{
    // Numbers of the assumptions' unit clauses.
    private int[] candidates = [.. context.AssumedClauses];
    private bool isFiltered;
    private CoreShrinker? shrinker;

    public int[] Failed => [.. (shrinker?.Core() ?? candidates).Select(clause => context.Formula[clause][0])];

    private IEnumerable<int> Submitted => core ?? Enumerable.Range(0, context.SubmittedClauses);

    protected override Outcome? Step()
    {
        if (!isFiltered)
        {
            var clauses = core is null
                ? context.Clauses
                : ClauseSet.From(context.Formula.Select([.. core, .. candidates]), Cancellation);
            var places = AssumptionFilter.Run(clauses, candidates.Length, Meter);
            (candidates, isFiltered) = (Array.ConvertAll(places, place => candidates[place]), true);
        }
        else if (shrinker is null)
        {
            shrinker = NewShrinker(Cancellation);
        }
        else if (shrinker.Advance(Cancellation) && shrinker.HasModel && isRefuted)
        {
            throw Models.Contradicting();
        }

        var isOver = candidates.Length == 0 || shrinker is { IsMinimal: true } || Meter.Ticks >= budget;
        return isOver ? new Outcome.Analyzed() : null;
    }

    protected override void SerializeState(StateStream state)
    {
        state.SerializeArray(ref candidates);
        state.Serialize(ref isFiltered);
        if (state.Exchange(shrinker is not null))
        {
            (shrinker ??= NewShrinker(state.Cancellation)).Serialize(state);
        }
    }

    /// <summary>
    /// The portfolio does not say which assumptions it used, so the budget is better spent without it.
    /// </summary>
    private CoreShrinker NewShrinker(CancellationToken cancellation) => new(
        context.Formula,
        candidates,
        Submitted,
        clauses => new ModelSearch(clauses, Meter, context.IntervalDivisor, usesPortfolio: false),
        Meter,
        cancellation);
}
