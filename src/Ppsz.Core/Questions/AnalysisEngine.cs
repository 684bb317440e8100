using System.Diagnostics;
using System.Numerics;
using System.Text.Json;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// An analysis, run like any search. Unlike an algorithm it sees all variables, also those in no clause, so variable v
/// of the formula is v − 1 here. Its verdict is whatever it comes to know on its way.
/// </summary>
internal abstract class AnalysisEngine : SequentialEngine, IEngine, IReporting
{
    public const long DefaultCacheBytes = 256 << 20;

    protected static readonly FoundBy Finder = new("analysis");

    private ModelSearch? search;
    private bool[] solution = [];
    private Verdict verdict;

    [NotSaved]
    private bool isDone;

    protected AnalysisEngine(SearchContext context)
    {
        Context = context;
        if (context.Options.Solution is { } literals)
        {
            Found([.. literals.OrderBy(Math.Abs).Select(literal => literal > 0)]);
        }
    }

    public virtual IReadOnlyList<string>? Warnings => null;

    public virtual Outcome.Unsatisfiable? Refutation => null;

    public Outcome.Satisfiable? Witness => verdict == Verdict.Satisfiable ? new(solution, Finder) : null;

    protected SearchContext Context { get; }

    protected ModelSearch Search => search ??= new ModelSearch(Clauses, Meter, Context.IntervalDivisor);

    protected long CacheBytes => Context.Options.CacheBytes ?? DefaultCacheBytes;

    protected ClauseSet Clauses => Context.Clauses;

    protected int Variables => Clauses.VariableCount;

    protected Verdict Verdict => verdict;

    /// <summary>The solution that the options give or that was found, and the result's model.</summary>
    protected bool[] Solution => solution;

    protected bool IsDone => isDone;

    public static SearchContext OverAllVariables(SearchContext context)
    {
        var (clauses, builder) = (context.Clauses, new ClauseSetBuilder());
        if (clauses.VariableCount == context.Formula.VariableCount)
        {
            return context;
        }

        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            builder.Add(Array.ConvertAll(clauses[clause].ToArray(), Original));
        }

        return context with { Clauses = builder.Over([.. Enumerable.Range(1, context.Formula.VariableCount)]) };

        Lit Original(Lit literal) => Lit.Of(clauses.Names[literal.Variable] - 1, literal.Value);
    }

    public SolveResult AddTo(SolveResult result) => Findings() is { } findings
        ? result with { Analysis = JsonSerializer.SerializeToElement(findings, Context.ReportForm!) }
        : result;

    /// <summary>A report of the type that the analysis's row names, or null if there is nothing to tell yet.</summary>
    protected abstract object? Findings();

    /// <summary>Does a little work, and tells whether the analysis is complete.</summary>
    protected abstract bool Advance();

    /// <summary>Saves or loads all state but the solution and the search for one.</summary>
    protected virtual void SerializeWork(StateStream stream)
    {
    }

    protected sealed override Outcome? Step()
    {
        isDone = Advance();
        return (isDone, verdict) switch
        {
            (false, _) => null,
            (_, Verdict.Satisfiable) => new Outcome.Satisfiable(solution, Finder),
            (_, Verdict.Unsatisfiable) => Refutation ?? new Outcome.Unsatisfiable(Finder),
            _ => new Outcome.Analyzed(),
        };
    }

    protected sealed override void SerializeState(StateStream stream)
    {
        stream.SerializeArray(ref solution);
        stream.Serialize(ref verdict);
        if (stream.Exchange(search is not null))
        {
            Search.Serialize(stream);
        }

        SerializeWork(stream);
    }

    /// <summary>Records a solution, or with null that there is none.</summary>
    protected void Found(bool[]? values)
    {
        Debug.Assert(verdict != (values is null ? Verdict.Satisfiable : Verdict.Unsatisfiable), "A verdict is final.");
        (solution, verdict) = (values ?? [], values is null ? Verdict.Unsatisfiable : Verdict.Satisfiable);
    }

    /// <summary>
    /// Takes a step towards a first solution, and tells whether it has turned out that there is none.
    /// </summary>
    protected bool FindsNoSolution()
    {
        if (TryFind([], out var model))
        {
            Found(model);
        }

        return verdict == Verdict.Unsatisfiable;
    }

    /// <inheritdoc cref="ModelSearch.TryFind"/>
    protected bool TryFind(ReadOnlySpan<Lit> assumed, out bool[]? model) =>
        Search.TryFind(assumed, out model, Cancellation);

    /// <summary>A count in progress, or 1 if it has yet to meet the solution that is known.</summary>
    protected BigInteger AtLeast(BigInteger count) => BigInteger.Max(count, verdict == Verdict.Satisfiable ? 1 : 0);

    /// <summary>
    /// The generator for the seed in the options. It avoids stream 0, which generates formulas, so that an order is
    /// unrelated to a formula made from the same seed.
    /// </summary>
    protected SplitMix SeededRandom() => SplitMix.For(Context.Options.Seed ?? 0, -1);

    protected Implication ChosenHeuristic() =>
        Implication.Named(Context.Options.Heuristic ?? "tau", Clauses, Context.Tau, Meter);

    /// <summary>The τ of <see cref="ChosenHeuristic"/>, if it has one.</summary>
    protected int? ChosenTau() => Context.Options.Heuristic is null or "tau" ? Context.Tau : null;

    protected int[] ToDimacs(ReadOnlySpan<Lit> literals) => Array.ConvertAll(literals.ToArray(), Clauses.ToDimacs);

    protected static int[] ToDimacs(IEnumerable<bool> values) =>
        [.. values.Select((value, variable) => value ? variable + 1 : -variable - 1)];
}
