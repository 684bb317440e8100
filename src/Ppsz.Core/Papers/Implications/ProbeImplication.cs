using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// Failed-literal probing: a literal is implied when unit propagation refutes its negation. That forces a variable
/// under every cut of a frozen tree of depth up to 2, provided that the units which were there before are propagated
/// too.
/// </summary>
internal sealed class ProbeImplication : Implication
{
    private readonly PartialAssignment assignment;

    public ProbeImplication(ClauseSet clauses, Meter? meter = null)
        : base(meter) => assignment = new PartialAssignment(clauses, Meter);

    public override ReadOnlySpan<int> Witness => assignment.UsedClauses;

    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values)
    {
        var literal = Lit.Of(variable, true);
        assignment.RecordUsedClauses();
        return !assignment.Reset(values) || Fails(~literal) ? literal : Fails(literal) ? ~literal : null;
    }

    private bool Fails(Lit literal)
    {
        var before = assignment.Count;
        var failed = !assignment.Propagate(literal);
        assignment.Undo(before);
        return failed;
    }
}
