using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// VSIDS as in MiniSat (Eén and Sörensson, 2003): each conflict adds to its variables' scores an amount that grows
/// exponentially. A binary heap holds all free variables, and some that have values.
/// </summary>
internal sealed class ScoreOrder(ClauseDatabase database) : IVariableOrder
{
    private const double Decay = 0.95;
    private const double Ceiling = 1e150;
    private const int Absent = -1;

    private double[] scores = [];
    private int[] heap = [];
    private int[] places = [];
    private int known;
    private int count;
    private double increment = 1;

    public int Best()
    {
        while (!database.Trail.IsFree(heap[0]))
        {
            database.Ticks += 40;
            places[heap[0]] = Absent;
            Sink(heap[--count]);
        }

        return heap[0];
    }

    public double RankOf(int variable) => scores[variable] / increment;

    public void Bump(Span<int> variables)
    {
        database.Ticks += 10 * variables.Length;
        foreach (var variable in variables)
        {
            scores[variable] += increment;
            if (places[variable] != Absent)
            {
                Raise(variable, places[variable]);
            }
        }

        increment /= Decay;
        if (increment > Ceiling)
        {
            foreach (ref var score in scores.AsSpan(0, known))
            {
                score = score < 1 / Ceiling ? 0 : score / Ceiling;
            }

            increment /= Ceiling;
        }
    }

    public void Release(ReadOnlySpan<Lit> literals)
    {
        foreach (var literal in literals)
        {
            if (places[literal.Variable] == Absent)
            {
                Raise(literal.Variable, count++);
            }
        }
    }

    public void Grow(int variableCount)
    {
        Reserve(variableCount);
        for (var variable = variableCount - 1; variable >= known; variable--)
        {
            scores[variable] = 0;
            Raise(variable, count++);
        }

        known = variableCount;
    }

    public void Rerank(double[] ranks)
    {
        Reserve(ranks.Length);
        ranks.CopyTo(scores);
        (known, count, increment) = (ranks.Length, 0, 1);
        for (var variable = known - 1; variable >= 0; variable--)
        {
            Raise(variable, count++);
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref known);
        state.Serialize(ref count);
        state.Serialize(ref increment);
        Reserve(known);
        state.Serialize(scores.AsSpan(0, known));
        state.Serialize(places.AsSpan(0, known));
        state.Serialize(heap.AsSpan(0, count));
    }

    private void Reserve(int variableCount)
    {
        Arrays.Reserve(ref scores, variableCount);
        Arrays.Reserve(ref heap, variableCount);
        Arrays.Reserve(ref places, variableCount);
    }

    private void Raise(int variable, int place)
    {
        var score = scores[variable];
        while (place > 0 && heap[(place - 1) >> 1] is var parent && scores[parent] < score)
        {
            (heap[place], places[parent]) = (parent, place);
            place = (place - 1) >> 1;
        }

        (heap[place], places[variable]) = (variable, place);
    }

    /// <summary>Puts the variable in place of the top.</summary>
    private void Sink(int variable)
    {
        var (place, score) = (0, scores[variable]);
        for (var child = 1; child < count; child = (2 * place) + 1)
        {
            // The slot after the last still holds the sinking variable, which cannot outrank itself.
            child += scores[heap[child + 1]] > scores[heap[child]] ? 1 : 0;
            if (scores[heap[child]] <= score)
            {
                break;
            }

            (heap[place], places[heap[child]]) = (heap[child], place);
            place = child;
        }

        (heap[place], places[variable]) = (variable, place);
    }
}
