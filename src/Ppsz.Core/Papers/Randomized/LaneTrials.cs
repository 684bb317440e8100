using System.Runtime.Intrinsics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// Randomized PPSZ in batches of 512 tries, which share a random order and have random bits of their own. Each try has
/// the distribution of a scalar one, so a batch succeeds at least as often as that.
/// </summary>
internal sealed class LaneTrials(ClauseSet clauses, string? heuristic, TrialSource source) : ITrials
{
    private readonly LaneDecoder decoder = new(clauses, heuristic, source.Meter);
    private readonly List<int> order = [];
    private int position;

    public long Tries { get; private set; }

    public bool[]? Step()
    {
        if (position == 0)
        {
            source.DrawOrder(order, clauses.VariableCount);
            decoder.Start();
        }

        if (position < order.Count)
        {
            decoder.Assign(order[position++], DrawBits());
        }

        var isAnyAlive = decoder.Alive != Vector512<ulong>.Zero;
        if (isAnyAlive && position < order.Count)
        {
            return null;
        }

        (position, Tries) = (0, Tries + LaneDecoder.LaneCount);
        return isAnyAlive ? FirstSolution() : null;
    }

    public void Serialize(StateStream state)
    {
        decoder.Serialize(state);
        state.Serialize(order);
        state.Serialize(ref position);
        Tries = state.Exchange(Tries);
    }

    private bool[] FirstSolution() =>
        decoder.ValuesIn(Enumerable.Range(0, LaneDecoder.LaneCount)
            .First(lane => LaneDecoder.Has(decoder.Alive, lane)));

    private Vector512<ulong> DrawBits()
    {
        source.Meter.Ticks += 8;
        Span<ulong> bits = stackalloc ulong[Vector512<ulong>.Count];
        foreach (ref var word in bits)
        {
            word = source.Random.Next();
        }

        return Vector512.Create<ulong>(bits);
    }
}
