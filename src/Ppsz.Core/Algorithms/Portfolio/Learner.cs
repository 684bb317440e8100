using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>A clause-learning solver as a slice of an epoch.</summary>
internal sealed class Learner : ISlice
{
    private readonly ProofLog? log;

    [NotSaved]
    private long until;

    /// <param name="context">What to solve.</param>
    /// <param name="settings">How to search.</param>
    /// <param name="formula">Null for a learner that will take its formula from another.</param>
    public Learner(SearchContext context, CdclSettings settings, ClauseSet? formula)
    {
        // The shards take turns in naming new variables, so that no two mean different things by one name.
        var firstNewName = context.Formula.VariableCount + 1 + context.Shard;
        log = context.Proof is null ? null : new ProofLog(context.Clauses.Names, firstNewName, context.ShardCount);
        var mostNewVariables = settings.MostNewVariables / context.ShardCount;
        Solver = new CdclSolver(settings with { Exports = true, MostNewVariables = mostNewVariables }, log, formula);
    }

    public CdclSolver Solver { get; }

    public ISlice Plan(long ticks)
    {
        until = Solver.Ticks + ticks;
        return this;
    }

    public void Run(int thread, CancellationToken cancellation) => Solver.Solve(until, cancellation);

    /// <summary>Writes more copies of a clause that stands in the proof.</summary>
    public void Repeat(ReadOnlySpan<Lit> clause, int copies)
    {
        for (; copies > 0; copies--)
        {
            log?.Add(clause);
        }
    }

    /// <summary>Moves its new lemmas to the end of the proof.</summary>
    public void Publish(ProofLog? proof) => proof?.Take(log);

    public void Serialize(StateStream state) => Solver.Serialize(state);
}
