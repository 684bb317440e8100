using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// VSIDS as in MiniSat (Eén and Sörensson, 2003): each conflict adds to its variables' scores an amount that grows
/// exponentially. A binary heap holds all free variables, and some that have values.
/// </summary>
internal sealed class ScoreOrder(ClauseDatabase database, int variableCount) : IVariableOrder
{
    private const double Decay = 0.95;
    private const double Ceiling = 1e150;
    private const int Absent = -1;

    private readonly double[] scores = new double[variableCount];
    private readonly int[] heap = [.. Enumerable.Range(0, variableCount).Reverse()];
    private readonly int[] places = [.. Enumerable.Range(0, variableCount).Reverse()];
    private int count = variableCount;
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
            foreach (ref var score in scores.AsSpan())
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

    public void Rerank(double[] ranks)
    {
        ranks.CopyTo(scores);
        (count, increment) = (0, 1);
        for (var variable = scores.Length - 1; variable >= 0; variable--)
        {
            Raise(variable, count++);
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref count);
        state.Serialize(ref increment);
        state.Serialize(scores);
        state.Serialize(places);
        state.Serialize(heap.AsSpan(0, count));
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
