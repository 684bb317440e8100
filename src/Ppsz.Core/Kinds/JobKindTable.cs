using Ppsz.Core.Algorithms;
using Ppsz.Core.Analysis;
using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Kinds;

/// <summary>Every kind of job. A new one is a folder for its engine, and a row here.</summary>
public static class JobKindTable
{
    private static readonly JobKind Solve = new((options, _) => AlgorithmChecks.Check(options), StartAlgorithm)
    {
        Name = "solve",
    };

    private static readonly JobKind Queries = new(CheckQueries, StartQueries)
    {
        Name = "queries",
        Listing = "answers",
        HasPartialResults = true,
        IsOneFormula = false,
    };

    /// <summary>The kinds, plain solving first.</summary>
    public static IReadOnlyList<JobKind> All { get; } = [Solve, Queries, .. AnalysisTable.All.Select(RowFor)];

    /// <summary>The kind of job that these options ask for on this formula. Null stands for a plain formula.</summary>
    /// <exception cref="OptionException">The options name no analysis that there is.</exception>
    public static JobKind Of(SolveOptions options, Formula? formula) => Of(options, formula is { Queries.Count: > 0 });

    /// <summary>The same for a host that has stored only whether the formula has queries.</summary>
    /// <exception cref="OptionException">The options name no analysis that there is.</exception>
    public static JobKind Of(SolveOptions options, bool hasQueries) =>
        hasQueries ? Queries
        : options.Analysis is { } name && AnalysisTable.Find(name) is var row ? All.First(kind => kind.Name == row.Name)
        : Solve;

    private static JobKind RowFor(AnalysisInfo analysis) => new(
        (options, formula) => AnalysisChecks.Check(analysis, options, formula),
        (formula, options, setup, cancellation) =>
        {
            var context = AnalysisEngine.OverAllVariables(SearchContext.For(formula, options, setup, cancellation));
            var form = AnalysisJson.Default.GetTypeInfo(analysis.Report);
            return Assuming(context with { MustPreserve = Preserves.AllModels, ReportForm = form }, analysis.Create);
        })
    {
        Name = analysis.Name,
        Report = analysis.Report,
        Listing = analysis.Listing,
        NeedsListing = analysis.Listing is not null,
        HasPartialResults = true,
    };

    private static ResumableSearch StartAlgorithm(
        Formula formula, SolveOptions options, SearchSetup setup, CancellationToken cancellation) => Assuming(
        SearchContext.For(formula, options, setup, cancellation), AlgorithmTable.Find(options.Algorithm).Create);

    private static ResumableSearch Assuming(SearchContext context, Func<SearchContext, IEngine> create)
    {
        var engine = create(context);
        return new(context, context.Options.Assume is [_, ..] ? new AssumingEngine(context, engine) : engine);
    }

    private static SolveOptions CheckQueries(SolveOptions options, Formula? formula)
    {
        QueryEngine.Check(options);
        return AlgorithmChecks.Check(options);
    }

    private static ResumableSearch StartQueries(
        Formula formula, SolveOptions options, SearchSetup setup, CancellationToken cancellation) => new(
        new SearchContext(formula, ClauseSet.Empty, options, Shard: 0, Proof: null) { Setup = setup },
        new QueryEngine(formula, options, setup));
}
