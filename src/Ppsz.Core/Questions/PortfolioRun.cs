using Ppsz.Core.Algorithms;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>The portfolio on one formula, as a part of an analysis's work.</summary>
internal sealed class PortfolioRun
{
    private const long EpochTicks = 1 << 22;

    private static readonly AlgorithmInfo Portfolio = AlgorithmTable.Find("portfolio");

    private readonly SearchContext context;
    private readonly IEngine engine;

    [NotSaved]
    private readonly List<ISlice> epoch = [];

    [NotSaved]
    private long ticksBefore;

    public PortfolioRun(Formula formula, bool writesProof, CancellationToken cancellation)
    {
        var clauses = ClauseSet.From(formula, cancellation);
        var options = new SolveOptions { Algorithm = Portfolio.Name, Heuristic = Portfolio.Heuristics[0] };
        context = new SearchContext(formula, clauses, options, Shard: 0, writesProof ? new(clauses.Names) : null);
        engine = Portfolio.Create(context);
    }

    /// <summary>Those of whole epochs, so that a cancellation cannot change whose turn it is.</summary>
    public long Ticks => epoch.Count > 0 ? ticksBefore : engine.Ticks;

    /// <summary>The new lines of the proof, which the caller must take out after each epoch.</summary>
    public ProofLog? Proof => context.Proof;

    /// <summary>Works for one epoch, and tells whether there is an answer.</summary>
    /// <param name="meter">Gets the work.</param>
    /// <param name="model">A checked value for each variable of the formula, or null if there is none.</param>
    /// <param name="cancellation">Makes it throw, after which the same call goes on as if it had not.</param>
    public bool TrySolve(Meter meter, out bool[]? model, CancellationToken cancellation)
    {
        if (epoch.Count == 0)
        {
            ticksBefore = engine.Ticks;
            engine.Plan(epoch, Math.Min(EpochTicks, ResumableSearch.StepAfter(engine.Ticks)));
        }

        for (; epoch.Count > 0; epoch.RemoveAt(0))
        {
            epoch[0].Run(0, cancellation);
        }

        var outcome = engine.Commit();
        meter.Ticks += engine.Ticks - ticksBefore;
        model = outcome is Outcome.Satisfiable(var values, _)
            ? Array.ConvertAll(Models.Checked(context, values), literal => literal > 0)
            : null;
        return outcome is not null;
    }

    public void Serialize(StateStream state)
    {
        engine.Serialize(state);

        // Loading repeats some work, whose lines the caller has already.
        Proof?.Clear();
    }
}
