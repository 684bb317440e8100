using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>Ranks the variables by their part in recent conflicts. At first, higher numbers rank higher.</summary>
internal interface IVariableOrder
{
    /// <summary>The free variable of the highest rank. There must be one.</summary>
    int Best();

    double RankOf(int variable);

    /// <summary>Raises variables that have values. It may reorder the span.</summary>
    void Bump(Span<int> variables);

    /// <summary>Tells that these literals are about to lose their values.</summary>
    void Release(ReadOnlySpan<Lit> literals);

    /// <summary>Ranks all variables, none of which has a value, by <paramref name="ranks"/>.</summary>
    void Rerank(double[] ranks);

    void Serialize(StateStream state);
}
