using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>A series of tries of a randomized algorithm on one formula, which has no empty clause.</summary>
internal interface ITrials
{
    /// <summary>How many tries have ended.</summary>
    long Tries { get; }

    /// <summary>Whether resolution has shown that the formula has no solution, which ends the series.</summary>
    bool IsRefuted => false;

    /// <summary>
    /// Whether resolution has stopped at its cap, so that the tries may lack clauses that the bound needs.
    /// </summary>
    bool IsCapped => false;

    /// <summary>Does a little work, and returns the solution if a try has found one.</summary>
    bool[]? Step();

    void Serialize(StateStream state);
}

/// <summary>The random numbers and the meter that all parts of one series of tries share.</summary>
internal sealed class TrialSource(SplitMix random)
{
    public SplitMix Random = random;

    public Meter Meter { get; } = new();

    /// <summary>Makes <paramref name="order"/> a uniformly random permutation of the variables.</summary>
    public void DrawOrder(List<int> order, int variables)
    {
        while (order.Count < variables)
        {
            order.Add(order.Count);
        }

        Random.Shuffle(CollectionsMarshal.AsSpan(order));
        Meter.Ticks += variables;
    }
}
