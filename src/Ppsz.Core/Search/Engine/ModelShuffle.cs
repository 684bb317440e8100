using Ppsz.Core.Formulas;

namespace Ppsz.Core.Search;

/// <summary>
/// Moves from a model to a random one nearby. The searches give pure literals and unconstrained variables fixed values,
/// so on a loose formula all seeds would otherwise end at the same model. A move flips one variable, and then another
/// in each clause that breaks. It is taken back unless a few flips mend all clauses. The models are not drawn
/// uniformly. The cost is one pass over the formula and at most some tens of milliseconds, and no ticks are counted.
/// </summary>
internal sealed class ModelShuffle
{
    private const int MostFlipsInMove = 32;
    private const long MostVisits = 1 << 22;

    private readonly ClauseSet clauses;
    private readonly bool[] values;
    private readonly int[] trueCounts;
    private readonly bool[] isFlipped;
    private readonly List<int> flipped = [];
    private readonly Stack<int> broken = [];
    private SplitMix random;
    private long visits;

    private ModelShuffle(ClauseSet clauses, bool[] model, SplitMix random)
    {
        (this.clauses, this.random, values) = (clauses, random, [.. model]);
        (trueCounts, isFlipped) = (new int[clauses.ClauseCount], new bool[clauses.VariableCount]);
        for (var clause = 0; clause < trueCounts.Length; clause++)
        {
            foreach (var literal in clauses[clause])
            {
                trueCounts[clause] += values[literal.Variable] == literal.Value ? 1 : 0;
            }
        }
    }

    /// <summary>Returns a model that depends only on the arguments. It may be the given one.</summary>
    public static bool[] From(ClauseSet clauses, bool[] model, SplitMix random)
    {
        int[] starts = [.. Enumerable.Range(0, clauses.VariableCount).Where(_ => random.NextBool())];
        random.Shuffle(starts.AsSpan());
        var shuffle = new ModelShuffle(clauses, model, random);
        for (var place = 0; place < starts.Length && shuffle.visits < MostVisits; place++)
        {
            shuffle.Move(starts[place]);
        }

        return shuffle.values;
    }

    private void Move(int start)
    {
        for (var next = start; next >= 0 && flipped.Count < MostFlipsInMove; next = NextRepair())
        {
            Flip(next);
            flipped.Add(next);
            isFlipped[next] = true;
        }

        var hasFailed = broken.Count > 0;
        foreach (var variable in flipped)
        {
            isFlipped[variable] = false;
            if (hasFailed)
            {
                Flip(variable);
            }
        }

        flipped.Clear();
        broken.Clear();
    }

    /// <summary>
    /// A variable of a broken clause that this move has not flipped, or −1. The stack is then empty exactly if no
    /// clause is broken.
    /// </summary>
    private int NextRepair()
    {
        while (broken.TryPeek(out var top) && trueCounts[top] > 0)
        {
            broken.Pop();
        }

        var literals = broken.TryPeek(out var clause) ? clauses[clause] : [];
        for (int step = 0, first = random.Below(literals.Length); step < literals.Length; step++)
        {
            if (literals[(first + step) % literals.Length].Variable is var variable && !isFlipped[variable])
            {
                return variable;
            }
        }

        return -1;
    }

    private void Flip(int variable)
    {
        var literal = Lit.Of(variable, values[variable] ^= true);
        visits += clauses.ClausesWith(literal).Length + clauses.ClausesWith(~literal).Length;
        foreach (var clause in clauses.ClausesWith(literal))
        {
            trueCounts[clause]++;
        }

        foreach (var clause in clauses.ClausesWith(~literal))
        {
            if (--trueCounts[clause] == 0)
            {
                broken.Push(clause);
            }
        }
    }
}
