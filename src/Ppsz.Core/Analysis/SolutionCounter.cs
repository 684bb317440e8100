using System.Numerics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers.Implications;
using Ppsz.Core.Search;

namespace Ppsz.Core.Analysis;

/// <summary>Counts solutions, a whole subcube at a time.</summary>
internal sealed class SolutionCounter(ClauseSet clauses, Meter meter)
{
    private readonly Backtracker search = new(clauses, meter);

    /// <summary>The solutions met since it was last set to zero.</summary>
    public BigInteger Count { get; set; }

    public double Explored => search.Explored;

    /// <summary>
    /// Counts on among the solutions with the <paramref name="assumed"/> literals, for some milliseconds.
    /// </summary>
    /// <param name="assumed">The same in every call until the count has ended.</param>
    /// <param name="onSubcube">Sees each subcube after it was counted, and tells whether to go on.</param>
    public Exploration Advance(ReadOnlySpan<Lit> assumed, Func<PartialAssignment, bool>? onSubcube = null) =>
        search.Explore([], assumed, () =>
        {
            Count += BigInteger.One << (clauses.VariableCount - search.Assignment.Count);
            return onSubcube?.Invoke(search.Assignment) ?? true;
        });

    public void Serialize(StateStream state)
    {
        state.Serialize(search.Path);
        Count = state.Exchange(Count);
    }
}
