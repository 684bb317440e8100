using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>Ranks the variables by their part in recent conflicts.</summary>
internal interface IVariableOrder
{
    /// <summary>The free variable of the highest rank. There must be one.</summary>
    int Best();

    /// <summary>A number that is higher for a higher rank, and never negative.</summary>
    double RankOf(int variable);

    /// <summary>Raises variables that have values. It may reorder the span.</summary>
    void Bump(Span<int> variables);

    /// <summary>Tells that these literals are about to lose their values.</summary>
    void Release(ReadOnlySpan<Lit> literals);

    /// <summary>Adds variables until there are this many. Among equals, a higher number ranks higher.</summary>
    void Grow(int variableCount);

    /// <summary>Starts anew with one variable for each of the ranks.</summary>
    void Rerank(double[] ranks);

    void Serialize(StateStream state);
}
