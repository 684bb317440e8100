using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Answers the queries of an incremental formula in their order, with one solver that learns from all.
/// </summary>
/// <param name="formula">The formula as submitted.</param>
/// <param name="options">Their assumptions hold for every query.</param>
/// <param name="setup">Gets each answer.</param>
internal sealed class QueryEngine(Formula formula, SolveOptions options, SearchSetup setup)
    : SequentialEngine, IReporting
{
    private readonly QuerySolver solver = new(new CdclSettings
    {
        InitialPhase = options.Seed is not { } seed || SplitMix.For(seed, 0).NextBool(),
        IntervalDivisor = setup.IntervalDivisor,
    });

    private List<QueryResult> answers = [];
    private long keptLiterals;
    private int addedClauses;
    private bool isAsking;

    // How far the meter has the solver's ticks.
    private long counted;

    public override SearchProgress Progress => new() { Explored = (double)answers.Count / formula.Queries.Count };

    /// <summary>Refuses the options that an incremental formula cannot be run with.</summary>
    public static void Check(SolveOptions options)
    {
        var (name, remedy) = options switch
        {
            { Analysis: not null } => ("analysis", "Give the clauses of one query, with its literals as assume."),
            { Proof: true } => ("proof", "For a proof, give the clauses of one query, with its literals as assume."),
            { Shards: > 1 } => ("shards", "One solver answers the queries in turn."),
            { Learners: not null } => ("learners", "One solver answers the queries in turn."),
            { Algorithm: not "portfolio", IsAssisted: false } =>
                ("algorithm", "Its queries need clause learning: name no algorithm, or portfolio."),
            _ => (null, null),
        };
        if (name is not null)
        {
            throw new OptionException(name, $"{name} does not apply to an incremental formula. {remedy}");
        }
    }

    public SolveResult AddTo(SolveResult result) => result with { Queries = [.. answers] };

    protected override Outcome? Step()
    {
        var query = formula.Queries[answers.Count];
        solver.EnsureVariables(formula.VariableCount);
        if (addedClauses < query.ClauseCount)
        {
            Meter.Ticks += 20 + (4 * formula[addedClauses].Length);
            solver.AddClause(formula[addedClauses++]);
            return null;
        }

        if (!isAsking)
        {
            solver.Ask([.. options.Assume ?? [], .. query.Assumptions]);
        }

        var answer = solver.Solve(counted + Meter.Allowance);
        (Meter.Ticks, counted, isAsking) = (Meter.Ticks + solver.Ticks - counted, solver.Ticks, answer is null);
        if (answer is null)
        {
            return null;
        }

        // A model has to be checked, and written as text by the host.
        Meter.Ticks += answer.Model is null ? 0 : formula.Starts[query.ClauseCount] + (6L * formula.VariableCount);
        keptLiterals += answer.Model?.Count ?? 0;
        answers.Add(keptLiterals <= Models.MostListedLiterals ? answer : answer with { Model = null });
        setup.OnAnswer?.Invoke(answer);
        return answers.Count == formula.Queries.Count ? new Outcome.Answered(answer, new FoundBy("cdcl")) : null;
    }

    protected override void SerializeState(StateStream state)
    {
        solver.Serialize(state);
        answers = [.. state.Exchange(answers, PpszJson.Default.IReadOnlyListQueryResult)];
        state.Serialize(ref keptLiterals);
        state.Serialize(ref addedClauses);
        state.Serialize(ref isAsking);
        state.Serialize(ref counted);
    }
}
