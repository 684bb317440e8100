using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// Schöning's walk (Hertli, Moser and Scheder, Algorithm 3): 3n times, flip a random variable of a falsified clause.
/// </summary>
internal sealed class RandomWalk(ClauseSet clauses, TrialSource source) : IAttempt
{
    private readonly int[] trueLiterals = new int[clauses.ClauseCount];
    private readonly int[] placeInFalsified = new int[clauses.ClauseCount];
    private readonly List<int> falsified = [];
    private long flipsLeft;

    public bool[] Solution { get; } = new bool[clauses.VariableCount];

    public void Start(ReadOnlySpan<bool> beta)
    {
        beta.CopyTo(Solution);
        falsified.Clear();
        flipsLeft = 3L * clauses.VariableCount;
        source.Meter.Ticks += clauses.LiteralCount / 2;
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            var count = 0;
            foreach (var literal in clauses[clause])
            {
                count += beta[literal.Variable] == literal.Value ? 1 : 0;
            }

            trueLiterals[clause] = count;
            if (count == 0)
            {
                Falsify(clause);
            }
        }
    }

    public RunState Step()
    {
        if (falsified.Count == 0 || flipsLeft-- == 0)
        {
            return falsified.Count == 0 ? RunState.Solved : RunState.Failed;
        }

        var clause = clauses[falsified[source.Random.Below(falsified.Count)]];
        MakeTrue(clause[source.Random.Below(clause.Length)]);
        return RunState.Running;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(Solution.AsSpan());
        state.Serialize(trueLiterals.AsSpan());
        state.Serialize(placeInFalsified.AsSpan());
        state.Serialize(falsified);
        state.Serialize(ref flipsLeft);
    }

    private void MakeTrue(Lit literal)
    {
        Solution[literal.Variable] = literal.Value;
        source.Meter.Ticks += 4 + clauses.ClausesWith(literal).Length + clauses.ClausesWith(~literal).Length;
        foreach (var clause in clauses.ClausesWith(literal))
        {
            if (trueLiterals[clause]++ == 0)
            {
                var (place, last) = (placeInFalsified[clause], falsified[^1]);
                (falsified[place], placeInFalsified[last]) = (last, place);
                falsified.RemoveAt(falsified.Count - 1);
            }
        }

        foreach (var clause in clauses.ClausesWith(~literal))
        {
            if (--trueLiterals[clause] == 0)
            {
                Falsify(clause);
            }
        }
    }

    private void Falsify(int clause)
    {
        placeInFalsified[clause] = falsified.Count;
        falsified.Add(clause);
    }
}
