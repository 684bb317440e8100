using System.Diagnostics.CodeAnalysis;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>The portfolio on one formula, as a part of an analysis's work. It breaks no symmetry.</summary>
[SuppressMessage("Design", "CA1001", Justification = "It starts no thread.")]
internal sealed class PortfolioRun
{
    private static readonly AlgorithmInfo Portfolio = AlgorithmTable.Find("portfolio");

    private readonly ResumableSearch search;

    /// <param name="formula">What to solve.</param>
    /// <param name="proof">Gets the proof's lines, if they are wanted.</param>
    /// <param name="cancellation">Stops the indexing of the clauses.</param>
    public PortfolioRun(Formula formula, Stream? proof, CancellationToken cancellation)
    {
        var options = new SolveOptions
        {
            Algorithm = Portfolio.Name,
            Heuristic = Portfolio.Heuristics[0],
            Proof = proof is not null,
            Symmetry = false,
        };
        var context = SearchContext.For(formula, options, new SearchSetup { Proof = proof }, cancellation);
        search = new ResumableSearch(context, Portfolio.Create(context)) { StepLimit = 1 << 22 };
    }

    /// <summary>Those of whole steps, so that a cancellation cannot change whose turn it is.</summary>
    public long Ticks => search.Ticks;

    /// <summary>Takes one step, and tells whether there is an answer.</summary>
    /// <param name="meter">Gets the work.</param>
    /// <param name="model">A checked value for each variable of the formula, or null if there is none.</param>
    /// <param name="cancellation">Makes it throw, after which the same call goes on as if it had not.</param>
    public bool TrySolve(Meter meter, out bool[]? model, CancellationToken cancellation)
    {
        var before = Ticks;
        search.Step(cancellation);
        if (search.IsMidStep)
        {
            throw new OperationCanceledException(cancellation);
        }

        meter.Ticks += Ticks - before;
        model = search.Result?.Model?.Select(literal => literal > 0).ToArray();
        return search.IsFinished;
    }

    public void Serialize(StateStream state) => search.Serialize(state);
}
