namespace Ppsz.Core.Formulas;

/// <summary>
/// A literal of a <see cref="ClauseSet"/>. Variable v, counted from 0, has the codes 2v and, negated, 2v + 1.
/// </summary>
internal readonly record struct Lit(int Code)
{
    public int Variable => Code >> 1;

    /// <summary>The value of the variable that makes this literal true.</summary>
    public bool Value => (Code & 1) == 0;

    public static Lit Of(int variable, bool value) => new((2 * variable) + (value ? 0 : 1));

    public static Lit operator ~(Lit literal) => new(literal.Code ^ 1);
}
