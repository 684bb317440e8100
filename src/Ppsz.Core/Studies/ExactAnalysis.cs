using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <summary>
/// An analysis over all orders. It first asks the heuristic about each frozen variable of each partial assignment.
/// </summary>
internal abstract class ExactAnalysis : AnalysisEngine
{
    private readonly Implication heuristic;

    [NotSaved]
    private readonly sbyte[] values;

    private readonly ushort[] forced;
    private int state;
    private int variable;

    protected ExactAnalysis(SearchContext context)
        : base(context)
    {
        (heuristic, Lattice) = (ChosenHeuristic(), new Lattice(Clauses));
        (values, forced) = (new sbyte[2 * Variables], new ushort[Lattice.Size]);
    }

    public override SearchProgress Progress => new() { Explored = (double)state / Lattice.Size };

    protected Lattice Lattice { get; }

    /// <summary>The variables that the heuristic forces in a state that has a solution, one bit for each.</summary>
    protected int Forced(int inState) => forced[inState];

    protected bool IsForced(int inState, Lit literal) => ((forced[inState] >> literal.Variable) & 1) == 1;

    /// <summary>Does a little of the analysis proper, and tells whether it is complete.</summary>
    protected abstract bool Evaluate();

    protected sealed override bool Advance()
    {
        if (state == Lattice.Size)
        {
            Meter.Ticks += Lattice.Size;
            return Evaluate();
        }

        if (variable == Variables || Lattice.SatisfyingCount(state) == 0)
        {
            (state, variable) = (state + 1, 0);
        }
        else if (!Lattice.IsFrozen(state, variable) || TryAsk())
        {
            variable++;
        }

        return false;
    }

    protected override void SerializeWork(StateStream stream)
    {
        stream.Serialize(heuristic.Bookmark);
        stream.Serialize(forced.AsSpan());
        stream.Serialize(ref state);
        stream.Serialize(ref variable);
    }

    private bool TryAsk()
    {
        Meter.Ticks += values.Length;
        for (var literal = new Lit(0); literal.Code < values.Length; literal = new Lit(literal.Code + 1))
        {
            values[literal.Code] = (sbyte)(Lattice.Has(state, literal) ? 1 : Lattice.Has(state, ~literal) ? -1 : 0);
        }

        var isDecided = heuristic.TryDecide(variable, values, out var implied);
        forced[state] |= (ushort)(implied is null ? 0 : 1 << variable);
        return isDecided;
    }
}
