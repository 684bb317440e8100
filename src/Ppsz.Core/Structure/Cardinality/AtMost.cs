using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// The claim that at most <paramref name="Bound"/> of some literals are true. Every cardinality constraint takes this
/// form: a clause says that at most all but one of its negated literals are.
/// </summary>
/// <param name="Literals">Of different variables, none of which unit propagation fixes.</param>
/// <param name="Bound">How many may be true.</param>
/// <param name="Clauses">
/// The clauses that should imply it. Null for a clique: each literal makes those after it false by binary clauses.
/// </param>
internal sealed record AtMost(Lit[] Literals, int Bound, int[]? Clauses)
{
    /// <summary>How many of the literals must be false. It says nothing unless that is at least one.</summary>
    public int Need => Literals.Length - Bound;

    /// <summary>The same claim about some of the literals, which follows from this one.</summary>
    public AtMost Among(Func<Lit, bool> isKept) => this with { Literals = [.. Literals.Where(isKept)] };
}
