using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// The randomized algorithms for one stream of tries, each put together from decoders, the walk, resolution and
/// restrictions. Each takes the formula to work on, which may be a restriction of the submitted one.
/// </summary>
internal sealed class RandomizedAlgorithms(SearchContext context, TrialSource source)
{
    private const int DefaultResolvents = 10_000;
    private const double DefaultRestriction = 0.1;

    public ITrials Ppsz(ClauseSet clauses) => LaneDecoder.Supports(context.Options.Heuristic)
        ? new LaneTrials(clauses, context.Options.Heuristic, source)
        : new ScalarTrials(clauses, source, new RandomDecoder(clauses, Heuristic(clauses), source));

    public ITrials Ppz(ClauseSet clauses) => new LaneTrials(clauses, "unit", source);

    public ITrials Hertli(ClauseSet clauses) =>
        new ScalarTrials(clauses, source, new EagerDecoder(clauses, Heuristic(clauses), source));

    public ITrials PpszResolution(ClauseSet clauses) => new ResolvedTrials(Resolution(clauses), Ppz);

    public ITrials Schoening(ClauseSet clauses) => new ScalarTrials(clauses, source, new RandomWalk(clauses, source));

    // PPSZ sees the resolvents, and the walk only the formula.
    public ITrials Comb(ClauseSet clauses) => new ResolvedTrials(Resolution(clauses), resolved => new ScalarTrials(
        clauses,
        source,
        new RandomDecoder(resolved, new UnitImplication(resolved, source.Meter), source),
        new RandomWalk(clauses, source)));

    public ITrials Critical(ClauseSet clauses) => new RestrictedTrials(clauses, clauses.VariableCount, source, Comb);

    public ITrials UniqueToGeneral(ClauseSet clauses)
    {
        var share = context.Options.Restriction ?? DefaultRestriction;
        return new RestrictedTrials(clauses, (int)Math.Ceiling(share * clauses.VariableCount), source, Ppsz);
    }

    private BoundedResolution Resolution(ClauseSet clauses) =>
        new(clauses, context.Tau, context.Options.Resolvents ?? DefaultResolvents, source.Meter);

    private Implication Heuristic(ClauseSet clauses) =>
        Implication.Named(context.Options.Heuristic, clauses, context.Tau, source.Meter);
}
