using Ppsz.Core.Algorithms.Parts;
using Ppsz.Core.Formulas;
using Ppsz.Core.Heuristics;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Randomized;

/// <summary>The randomized algorithms, each put together from decoders, the walk, resolution and restrictions.</summary>
internal static class RandomizedAlgorithms
{
    private const int DefaultResolvents = 10_000;
    private const double DefaultRestriction = 0.1;

    public static IEngine Ppsz(SearchContext context) => new TrialEngine(context, (clauses, source) => Ppsz(context, clauses, source));

    public static IEngine Ppz(SearchContext context) => new TrialEngine(context, (clauses, source) => new LaneTrials(clauses, "unit", source));

    public static IEngine Hertli(SearchContext context) => new TrialEngine(
        context, (clauses, source) => new ScalarTrials(clauses, source, new EagerDecoder(clauses, Heuristic(context, clauses, source), source)));

    public static IEngine PpszResolution(SearchContext context) => new TrialEngine(
        context, (clauses, source) => Resolved(context, clauses, source, resolved => new LaneTrials(resolved, "unit", source)));

    public static IEngine Schoening(SearchContext context) =>
        new TrialEngine(context, (clauses, source) => new ScalarTrials(clauses, source, new RandomWalk(clauses, source)));

    public static IEngine Comb(SearchContext context) => new TrialEngine(context, (clauses, source) => Comb(context, clauses, source));

    public static IEngine Critical(SearchContext context) => new TrialEngine(
        context, (clauses, source) => new RestrictedTrials(clauses, clauses.VariableCount, source, rest => Comb(context, rest, source)));

    public static IEngine UniqueToGeneral(SearchContext context)
    {
        var mostGuessed = (int)Math.Ceiling((context.Options.Restriction ?? DefaultRestriction) * context.Clauses.VariableCount);
        return new TrialEngine(
            context, (clauses, source) => new RestrictedTrials(clauses, mostGuessed, source, rest => Ppsz(context, rest, source)));
    }

    private static ITrials Ppsz(SearchContext context, ClauseSet clauses, TrialSource source) =>
        LaneDecoder.Supports(context.Options.Heuristic)
            ? new LaneTrials(clauses, context.Options.Heuristic, source)
            : new ScalarTrials(clauses, source, new RandomDecoder(clauses, Heuristic(context, clauses, source), source));

    // PPSZ sees the resolvents, and the walk only the formula.
    private static ResolvedTrials Comb(SearchContext context, ClauseSet clauses, TrialSource source) =>
        Resolved(context, clauses, source, resolved => new ScalarTrials(
            clauses,
            source,
            new RandomDecoder(resolved, new UnitImplication(resolved, source.Meter), source),
            new RandomWalk(clauses, source)));

    private static ResolvedTrials Resolved(SearchContext context, ClauseSet clauses, TrialSource source, Func<ClauseSet, ITrials> create) =>
        new(new BoundedResolution(clauses, context.Tau, context.Options.Resolvents ?? DefaultResolvents, source.Meter), create);

    private static Implication Heuristic(SearchContext context, ClauseSet clauses, TrialSource source) =>
        Implication.Named(context.Options.Heuristic, clauses, context.Tau, source.Meter);
}
