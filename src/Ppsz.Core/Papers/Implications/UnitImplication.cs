using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>P₁, the heuristic of PPZ: a literal is implied when it is all that is left of a clause.</summary>
internal sealed class UnitImplication(ClauseSet clauses, Meter? meter = null) : Implication(meter)
{
    private int unit;

    public override ReadOnlySpan<int> Witness => new(in unit);

    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values)
    {
        var literal = Lit.Of(variable, true);
        return IsUnit(literal, values) ? literal : IsUnit(~literal, values) ? ~literal : null;
    }

    private bool IsUnit(Lit literal, ReadOnlySpan<sbyte> values)
    {
        foreach (var clause in clauses.ClausesWith(literal))
        {
            if (IsAllThatIsLeft(literal, clauses[clause], values))
            {
                unit = clause;
                return true;
            }
        }

        return false;
    }

    private bool IsAllThatIsLeft(Lit literal, ReadOnlySpan<Lit> clause, ReadOnlySpan<sbyte> values)
    {
        var place = 0;
        while (place < clause.Length && (clause[place] == literal || values[clause[place].Code] < 0))
        {
            place++;
        }

        Meter.Ticks += 1 + (place / 4);
        return place == clause.Length;
    }
}
