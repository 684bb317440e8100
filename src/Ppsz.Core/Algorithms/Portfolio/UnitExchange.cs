using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;
using Ppsz.Core.Walk;

namespace Ppsz.Core.Algorithms;

/// <summary>Passes each unit clause that a search has proven to the others, once, at the end of an epoch.</summary>
internal sealed class UnitExchange(SearchContext context, GeneralEngine general, LearnerTeam learning, Walker walk)
{
    private readonly bool[] isKnown = new bool[2 * context.Clauses.VariableCount];

    [NotSaved]
    private readonly List<int> found = [];

    // The General-case search cannot take units while it simplifies.
    private readonly List<int> heldForGeneral = [];

    public void Run()
    {
        found.Clear();
        learning.TakeNewUnits(found);
        foreach (var unit in found)
        {
            if (Spread(unit))
            {
                heldForGeneral.Add(unit);
            }
        }

        found.Clear();
        general.CopyUnitsTo(found);
        foreach (var unit in found)
        {
            if (Spread(unit))
            {
                learning.Learn(context.Clauses.FromDimacs(unit));
            }
        }

        if (general.CanLearn && heldForGeneral.Count > 0)
        {
            general.Learn(CollectionsMarshal.AsSpan(heldForGeneral));
            heldForGeneral.Clear();
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(isKnown);
        state.Serialize(heldForGeneral);
    }

    /// <summary>Tells the walk of a DIMACS literal if it is new, and returns whether it is.</summary>
    private bool Spread(int unit)
    {
        var literal = context.Clauses.FromDimacs(unit);
        if (isKnown[literal.Code])
        {
            return false;
        }

        isKnown[literal.Code] = true;
        walk.Learn(literal);
        return true;
    }
}
