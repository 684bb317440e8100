using Ppsz.Core.Formulas;

namespace Ppsz.Core.Heuristics;

/// <summary>
/// A proof heuristic in the sense of Scheder and Steinberger: a sound test of whether a formula, under a partial
/// assignment, implies a value for a variable. It holds scratch memory, so each thread needs its own.
/// </summary>
internal interface IImplication
{
    /// <summary>The work of all calls so far. What a call adds depends on its arguments only.</summary>
    long Ticks { get; }

    /// <summary>The implied literal of a free variable, if the test finds one.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="values">By <see cref="Lit.Code"/>: 1 for true, −1 for false, 0 for free.</param>
    /// <param name="cancellation">Makes the call throw, after which the test can be used again.</param>
    Lit? Implied(int variable, ReadOnlySpan<sbyte> values, CancellationToken cancellation);
}
