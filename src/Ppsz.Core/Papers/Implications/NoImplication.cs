using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>P₀, which knows nothing, so that every variable is guessed.</summary>
internal sealed class NoImplication(Meter? meter = null) : Implication(meter)
{
    public override ReadOnlySpan<int> Witness => [];

    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values) => null;
}
