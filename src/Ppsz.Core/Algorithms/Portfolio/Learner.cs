using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>A clause-learning solver as a slice of an epoch, on the whole formula or on one cube after another.</summary>
internal sealed class Learner : ISlice
{
    private readonly ProofLog? log;

    // The cube that the solver is on. It is empty for the whole formula.
    private Lit[] cube = [];

    // The plan for this epoch.
    [NotSaved]
    private List<Lit[]> cubes = [];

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

    /// <summary>For each cube that it has refuted, a clause of the proof that the cube makes false.</summary>
    public ClauseQueue Refutations { get; } = new();

    /// <summary>After the cubes, if there are any, it works on the whole formula.</summary>
    public ISlice Plan(long ticks, IEnumerable<Cube> planned)
    {
        (until, cubes) = (Solver.Ticks + ticks, [.. planned.Select(each => each.Literals)]);
        if (!Solver.IsSimplifying && !cube.AsSpan().SequenceEqual(cubes.FirstOrDefault()))
        {
            AssumeFirstCube();
        }

        return this;
    }

    public void Run(int thread, CancellationToken cancellation)
    {
        while (Solver.Solve(until, cancellation) == Answer.Unsatisfiable && Solver.FailedAssumptions is [_, ..] failed)
        {
            Lit[] lemma = [.. failed.Select(literal => ~literal)];
            log?.Add(lemma);
            Refutations.Add(lemma, ClauseHeader.Learned(lemma.Length - 1) with { Marks = ClauseMarks.Learned });
            cubes.RemoveAll(each => failed.All(each.Contains));
            AssumeFirstCube();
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

    public void Follow(Learner leader)
    {
        Solver.Follow(leader.Solver);
        cube = [];
    }

    public void Serialize(StateStream state)
    {
        Solver.Serialize(state);
        Refutations.Serialize(state);
        state.SerializeArray(ref cube);
    }

    /// <summary>Leaving out a literal whose variable the solver has eliminated only makes the cube larger.</summary>
    private void AssumeFirstCube()
    {
        cube = cubes.FirstOrDefault() ?? [];
        Solver.Assume([.. cube.Where(literal => !Solver.IsEliminated(literal))]);
    }
}
