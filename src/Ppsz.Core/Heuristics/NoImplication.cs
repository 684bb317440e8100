using Ppsz.Core.Formulas;

namespace Ppsz.Core.Heuristics;

/// <summary>P₀, which knows nothing, so that every variable is guessed.</summary>
internal sealed class NoImplication(Meter? meter = null) : Implication(meter)
{
    public override ReadOnlySpan<int> Witness => [];

    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values) => null;
}
