using Ppsz.Core.Algorithms;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers.Implications;
using Ppsz.Core.Search;

namespace Ppsz.Core.Analysis;

/// <summary>
/// Finds a solution in which some given literals are true. Most such questions are easy, so plain backtracking tries
/// first. If it has no answer after a few milliseconds, the question goes to the portfolio, which is slower to start.
/// </summary>
internal sealed class ModelSearch(SearchContext context, Meter meter)
{
    private const long EpochTicks = 1 << 22;

    private static readonly AlgorithmInfo Portfolio = AlgorithmTable.Find("portfolio");

    private readonly Backtracker backtracker = new(context.Clauses, meter);

    [NotSaved]
    private readonly List<ISlice> epoch = [];

    private (SearchContext Context, IEngine Engine)? solver;
    private Lit[] question = [];
    private bool isHard;

    [NotSaved]
    private long ticksBefore;

    /// <summary>Works for some milliseconds. False means that it has paused: ask the same again to go on.</summary>
    /// <param name="assumed">Literals that must be true.</param>
    /// <param name="model">A solution, or null if there is none.</param>
    /// <param name="cancellation">Makes it throw, after which the same call goes on as if it had not.</param>
    public bool TryFind(ReadOnlySpan<Lit> assumed, out bool[]? model, CancellationToken cancellation)
    {
        if (!isHard)
        {
            var end = backtracker.Explore([], assumed, onSolution: () => false);
            backtracker.Path.Clear();
            isHard = end == Exploration.Paused;
            question = isHard ? assumed.ToArray() : [];
            model = end == Exploration.Stopped ? backtracker.Assignment.ToModel() : null;

            // This pays for copying the model, or for indexing the formula anew when the portfolio starts.
            meter.Ticks += context.Clauses.VariableCount + (isHard ? 4L * context.Clauses.LiteralCount : 0);
            return !isHard;
        }

        var (asked, engine) = solver ??= StartSolver(cancellation);
        var outcome = RunEpoch(engine, cancellation);
        model = outcome is Outcome.Satisfiable(var values, _)
            ? Array.ConvertAll(Models.Checked(asked, values), literal => literal > 0)
            : null;
        if (outcome is not null)
        {
            (solver, isHard) = (null, false);
        }

        return !isHard;
    }

    public void Serialize(StateStream state)
    {
        state.SerializeArray(ref question);
        state.Serialize(ref isHard);
        if (state.Exchange(solver is not null))
        {
            solver ??= StartSolver(state.Cancellation);
            solver.Value.Engine.Serialize(state);
        }
    }

    private (SearchContext, IEngine) StartSolver(CancellationToken cancellation)
    {
        var formula = context.Formula.Assuming(Array.ConvertAll(question, context.Clauses.ToDimacs));
        var clauses = ClauseSet.From(formula, cancellation);
        var options = new SolveOptions { Algorithm = Portfolio.Name, Heuristic = Portfolio.Heuristics[0] };
        var asked = new SearchContext(formula, clauses, options, Shard: 0, Proof: null);
        return (asked, Portfolio.Create(asked));
    }

    private Outcome? RunEpoch(IEngine engine, CancellationToken cancellation)
    {
        if (epoch.Count == 0)
        {
            ticksBefore = engine.Ticks;
            engine.Plan(epoch, EpochTicks);
        }

        for (; epoch.Count > 0; epoch.RemoveAt(0))
        {
            epoch[0].Run(0, cancellation);
        }

        var outcome = engine.Commit();
        meter.Ticks += engine.Ticks - ticksBefore;
        return outcome;
    }
}
