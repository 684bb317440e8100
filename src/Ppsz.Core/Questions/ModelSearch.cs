using Ppsz.Core.Algorithms;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Finds a solution in which some given literals are true, again and again on one formula. An incremental solver
/// answers most such questions at once, from what it has learned on earlier ones. A hard question goes to the portfolio
/// as well, which starts from nothing but has the look-ahead and the walk.
/// </summary>
/// <param name="clauses">The formula.</param>
/// <param name="meter">Gets the work.</param>
/// <param name="intervalDivisor">See <see cref="CdclSettings.IntervalDivisor"/>.</param>
/// <param name="usesPortfolio">Whether hard questions go to the portfolio.</param>
internal sealed class ModelSearch(ClauseSet clauses, Meter meter, int intervalDivisor, bool usesPortfolio = true)
{
    private readonly CdclSolver solver =
        new(new CdclSettings { IsIncremental = true, IntervalDivisor = intervalDivisor }, null, clauses);

    private readonly Lazy<bool> looksRandom = new(() => Randomness.LooksRandom(clauses));
    private readonly List<Lit> units = [];
    private readonly List<Lit> preferred = [];
    private PortfolioRun? portfolio;
    private Lit[] question = [];
    private bool isAsking;
    private int addedUnits;

    // Two marks in the solver's ticks: how far the meter has them, and where the question began.
    private long counted;
    private long askedAt;

    /// <summary>Right after a question without a solution: assumed literals that are enough for that.</summary>
    [field: NotSaved]
    public IReadOnlyList<Lit> Failed { get; private set; } = [];

    /// <summary>Whether the latest question took little more than setting every variable once.</summary>
    public bool WasEasy => counted - askedAt < EasyTicks;

    private long EasyTicks => 100L * (clauses.LiteralCount + clauses.VariableCount);

    /// <summary>Adds a unit clause, from the next question on.</summary>
    public void Require(Lit unit) => units.Add(unit);

    /// <summary>Asks for this literal in the next solution, if it comes at no cost.</summary>
    public void Prefer(Lit literal) => preferred.Add(literal);

    /// <summary>Works for some milliseconds. False means that it has paused: ask the same again to go on.</summary>
    /// <param name="assumed">Literals that must be true.</param>
    /// <param name="model">A checked solution, or null if there is none.</param>
    /// <param name="cancellation">Makes it throw, after which the same call goes on as if it had not.</param>
    public bool TryFind(ReadOnlySpan<Lit> assumed, out bool[]? model, CancellationToken cancellation)
    {
        if (!isAsking && !solver.IsSimplifying)
        {
            Ask(assumed);
        }

        var isAnswered = isAsking && IsPortfoliosTurn()
            ? TryPortfolio(out model, cancellation)
            : TrySolver(out model);
        if (isAnswered)
        {
            (portfolio, isAsking) = (null, false);
        }

        return isAnswered;
    }

    public void Serialize(StateStream state)
    {
        solver.Serialize(state);
        state.Serialize(units);
        state.Serialize(preferred);
        state.SerializeArray(ref question);
        state.Serialize(ref isAsking);
        state.Serialize(ref addedUnits);
        state.Serialize(ref counted);
        state.Serialize(ref askedAt);
        if (state.Exchange(portfolio is not null))
        {
            (portfolio ??= StartPortfolio(state.Cancellation)).Serialize(state);
        }
    }

    private void Ask(ReadOnlySpan<Lit> assumed)
    {
        for (; addedUnits < units.Count; addedUnits++)
        {
            solver.AddClause(units[addedUnits]);
        }

        solver.Assume(assumed);
        preferred.ForEach(solver.Prefer);
        preferred.Clear();
        (question, isAsking, askedAt) = (assumed.ToArray(), true, counted);
        meter.Ticks += 4L * assumed.Length;
    }

    /// <summary>
    /// On a random formula the portfolio is far better, and takes over. On any other it gets half of the time, once the
    /// question has cost more than all before it.
    /// </summary>
    private bool IsPortfoliosTurn()
    {
        var overdue = counted - askedAt - (((4 * Meter.Allowance) + EasyTicks) / intervalDivisor);
        return usesPortfolio && overdue > 0 && (looksRandom.Value || overdue - askedAt > (portfolio?.Ticks ?? 0));
    }

    /// <summary>Until the question has been put, this only ends the reading or a round of inprocessing.</summary>
    private bool TrySolver(out bool[]? model)
    {
        var answer = solver.Solve(counted + (Meter.Allowance / intervalDivisor));
        (meter.Ticks, counted) = (meter.Ticks + solver.Ticks - counted, solver.Ticks);
        model = isAsking && answer == Answer.Satisfiable ? Checked(solver.Model()[..clauses.VariableCount]) : null;
        Failed = solver.FailedAssumptions;
        return isAsking && answer != Answer.Unknown;
    }

    private bool TryPortfolio(out bool[]? model, CancellationToken cancellation)
    {
        if (portfolio is null)
        {
            (portfolio, model) = (StartPortfolio(cancellation), null);
            meter.Ticks += 8L * (clauses.LiteralCount + clauses.VariableCount);
            return false;
        }

        Failed = question;
        return portfolio.TrySolve(meter, out model, cancellation);
    }

    private PortfolioRun StartPortfolio(CancellationToken cancellation) =>
        new(clauses.ToFormula(units.Concat(question)), proof: null, cancellation);

    private bool[] Checked(bool[] values)
    {
        meter.Ticks += clauses.LiteralCount + (4L * clauses.VariableCount);
        var isModel = question.Concat(units).All(literal => values[literal.Variable] == literal.Value);
        return isModel && clauses.IsSatisfiedBy(values) ? values : throw Models.Wrong();
    }
}
