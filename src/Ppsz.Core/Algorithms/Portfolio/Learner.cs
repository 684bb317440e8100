using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Algorithms;

/// <summary>A clause-learning solver as a slice of an epoch, on the whole formula or on a cube.</summary>
internal sealed class Learner : ISlice
{
    [NotSaved]
    private readonly ProofLog? log;

    private Lit[] cube = [];

    [NotSaved]
    private long until;

    /// <param name="context">What to solve.</param>
    /// <param name="settings">How to search.</param>
    /// <param name="formula">Null for a learner that will take its formula from another.</param>
    public Learner(SearchContext context, CdclSettings settings, ClauseSet? formula)
    {
        log = context.NewDefiningLog(definer: 0);
        var mostNew = context.AllowedSteps >= ProofSteps.Defining ? settings.MostNewVariables / context.ShardCount : 0;
        settings = settings with { MostNewVariables = mostNew, IntervalDivisor = context.IntervalDivisor };
        Solver = new CdclSolver(settings with { Exports = true }, log, formula);
    }

    public CdclSolver Solver { get; }

    /// <summary>For each cube that it has refuted, a clause of the proof that the cube makes false.</summary>
    public ClauseQueue Refutations { get; } = new();

    /// <summary>The literals that it assumes. There are none while it works on the whole formula.</summary>
    public ReadOnlySpan<Lit> Cube => cube;

    public ISlice Plan(long ticks, Lit[] planned)
    {
        until = Solver.Ticks + ticks;
        if (!Solver.IsSimplifying && !Cube.SequenceEqual(planned))
        {
            Assume(planned);
        }

        return this;
    }

    /// <summary>
    /// Refuting its cube ends the slice, so an answer that the solver still has is about the formula.
    /// </summary>
    public void Run(int thread, CancellationToken cancellation)
    {
        if (Solver.Solve(until, cancellation) == Answer.Unsatisfiable && Solver.FailedAssumptions is [_, ..] failed)
        {
            Lit[] lemma = [.. failed.Select(literal => ~literal)];
            log?.Add(lemma);
            Refutations.Add(lemma, ClauseHeader.Learned(lemma.Length - 1) with { Marks = ClauseMarks.Learned });
            Assume([]);
        }
    }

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

    public void Follow(Learner primary)
    {
        Solver.Follow(primary.Solver);
        Assume(cube);
    }

    public void Serialize(StateStream state)
    {
        Solver.Serialize(state);
        Refutations.Serialize(state);
        state.SerializeArray(ref cube);
    }

    /// <summary>
    /// A literal whose variable the solver has eliminated is left out. Refuting the others refutes the cube all the
    /// more.
    /// </summary>
    private void Assume(Lit[] literals)
    {
        cube = literals;
        Solver.Assume([.. cube.Where(literal => !Solver.IsEliminated(literal))]);
    }
}
