using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Studies;

namespace Ppsz.Core.Analysis;

/// <summary>Every analysis that can be run. A new one is its own file and one row here.</summary>
public static class AnalysisTable
{
    private const int MostForSearch = 1_000_000;
    private const int MostForManySearches = 10_000;
    private const int MostForTrace = 2000;

    /// <summary>The default of <see cref="SolveOptions.CacheBytes"/>.</summary>
    public static long DefaultCacheBytes => AnalysisEngine.DefaultCacheBytes;

    /// <summary>The analyses.</summary>
    public static IReadOnlyList<AnalysisInfo> All { get; } =
    [
        new(typeof(CountReport), context => new CountAnalysis(context))
        {
            Name = "count",
            Summary = "The number of solutions, or a lower bound if a limit cuts the count short.",
            Source = "Liu, section 2.1",
            MaxVariables = MostForSearch,
            Options = ["project", "cacheBytes"],
        },
        new(typeof(CountReport), context => new SolutionsAnalysis(context))
        {
            Name = "solutions",
            Summary = "A list of solutions: some, or all.",
            Source = "Liu, section 2.1",
            MaxVariables = MostForSearch,
            Options = ["limit", "project"],
            Listing = "solutions",
        },
        new(typeof(BackboneReport), context => new BackboneAnalysis(context))
        {
            Name = "backbone",
            Summary = "The frozen literals, which all solutions share, and the liquid variables.",
            Source = "Liu, Definition 2.5",
            MaxVariables = MostForSearch,
        },
        new(typeof(CoreReport), context => new CoreAnalysis(context))
        {
            Name = "core",
            Summary = "Why there is no solution: a set of clauses that has none, shrunk until each of them is needed.",
            Source = "Belov, Lynce and Marques-Silva, 2012",
            MaxVariables = Formula.MaxVariable,
            Options = ["cacheBytes"],
        },
        new(typeof(IsolationReport), context => new IsolationAnalysis(context))
        {
            Name = "isolate",
            Summary = "⌈log₂ S⌉ literals that leave one of the S solutions, with δ and Theorem 1's exponent.",
            Source = "Liu, Algorithm 6",
            MaxVariables = MostForManySearches,
            Options = ["cacheBytes"],
        },
        new(typeof(TreeReport), context => new TreeAnalysis(context, mustBeFrozen: true))
        {
            Name = "frozen-tree",
            Summary = "The frozen tree of a frozen variable, as JSON and DOT.",
            Source = "Liu, Algorithm 5",
            MaxVariables = MostForSearch,
            Options = ["variable", "depth", "solution"],
            RequiredOption = "variable",
        },
        new(typeof(TreeReport), context => new TreeAnalysis(context, mustBeFrozen: false))
        {
            Name = "critical-tree",
            Summary = "The critical clause tree of any variable for one solution, as JSON and DOT.",
            Source = "Hertli, Moser and Scheder, section 3.1",
            MaxVariables = MostForSearch,
            Options = ["variable", "depth", "solution"],
            RequiredOption = "variable",
        },
        new(typeof(TraceReport), context => new TraceAnalysis(context, TraceAnalysis.Procedure.Modify))
        {
            Name = "trace",
            Summary = "One run of Modify, step by step, with each variable marked as forced or guessed.",
            Source = "Liu, Algorithm 2",
            MaxVariables = MostForTrace,
            Options = ["heuristic", "tau", "order", "bits", "seed"],
        },
        new(typeof(TraceReport), context => new TraceAnalysis(context, TraceAnalysis.Procedure.Encode))
        {
            Name = "encode",
            Summary = "The bits that lead to a solution under an order, with the steps of the run that they give.",
            Source = "Scheder and Steinberger, Algorithm 1",
            MaxVariables = MostForTrace,
            Options = ["heuristic", "tau", "order", "solution", "seed"],
        },
        new(typeof(TraceReport), context => new TraceAnalysis(context, TraceAnalysis.Procedure.Decode))
        {
            Name = "decode",
            Summary = "The assignment that some bits stand for under an order. It inverts encode.",
            Source = "Scheder and Steinberger, Algorithm 2",
            MaxVariables = MostForTrace,
            Options = ["heuristic", "tau", "order", "bits", "seed"],
            RequiredOption = "bits",
        },
        new(
            typeof(GuessReport),
            context => GuessAnalysis(context, context.Options.Solution is null ? RunLaw.Q : RunLaw.OneSolution))
        {
            Name = "guesses",
            Summary =
                "The guesses C = I + J and the success probability of a try: exact up to 12 variables, else sampled.",
            Source = "Scheder and Steinberger, section 1.2 and appendix B.2; Liu, Equation (1)",
            MaxVariables = MostForManySearches,
            Options = ["heuristic", "tau", "solution", "samples", "seed"],
        },
        new(typeof(GuessReport), context => GuessAnalysis(context, RunLaw.R))
        {
            Name = "sample-r",
            Summary = "An order and a solution drawn by Sample-R, and the expected guesses under its distribution.",
            Source = "Scheder and Steinberger, Algorithm 4",
            MaxVariables = MostForManySearches,
            Options = ["heuristic", "tau", "samples", "seed"],
        },
        new(typeof(CostReport), context => new CostAnalysis(context))
        {
            Name = "cost",
            Summary =
                "The exact distribution of AssignSL, Hertli's cost function, "
                + "and the success probability that it bounds.",
            Source = "Hertli, Definitions 12 and 14 and Theorem 15",
            MaxVariables = 10,
            Options = ["tau"],
        },
    ];

    /// <summary>The analysis called <paramref name="name"/>.</summary>
    /// <exception cref="OptionException">There is none of that name.</exception>
    public static AnalysisInfo Find(string name) =>
        All.FirstOrDefault(analysis => analysis.Name == name)
        ?? throw new OptionException(
            "analysis",
            $"Unknown analysis '{Excerpt.Of(name)}'. The analyses are {string.Join(", ", All.Select(a => a.Name))}.");

    private static IEngine GuessAnalysis(SearchContext context, RunLaw law) =>
        context.Options.Samples is null && context.Clauses.VariableCount <= Lattice.MostVariables
            ? new ExactGuessAnalysis(context, law)
            : new SampledGuessAnalysis(context, law);
}
