using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// The numbers behind the choice of a guess. They change only how large a tree gets, never its verdict, and are fitted
/// to random formulas by <c>Ppsz.Bench fit</c>. A push counts in multiples of the mean push, and a weight in multiples of
/// <paramref name="Mean"/>.
/// </summary>
/// <param name="Mean">
/// A free literal's weight on average: the factor by which one more literal makes a clause count less.
/// </param>
/// <param name="Floor">The weight of a literal whose negation has no push.</param>
/// <param name="Inertia">The share of its old weight that a literal keeps in a round.</param>
/// <param name="Lopsidedness">What a variable's heavier literal counts by itself towards being probed.</param>
/// <param name="Reach">How much more a literal's shortening counts for each unit of its own weight.</param>
/// <param name="Relief">What is taken off that for the push of the clauses that the literal satisfies.</param>
/// <param name="Toll">What is taken off for every literal, or added if it is negative.</param>
internal readonly record struct GuessModel(
    float Mean, float Floor, float Inertia, float Lopsidedness, float Reach, float Relief, float Toll)
{
    /// <summary>Fitted to 3-SAT, with the command's defaults.</summary>
    public static GuessModel ForShortClauses { get; } = new(0.194f, -0.039f, 0.046f, 0.126f, 1.52f, 0.201f, -0.537f);

    /// <summary>Fitted with <c>--width 4 --variables 76 --ratio 10.2</c>.</summary>
    public static GuessModel ForLongClauses { get; } = new(0.242f, -0.052f, -0.116f, 0.269f, 1.564f, 0.143f, 0.245f);

    public static GuessModel For(ClauseSet clauses) =>
        clauses.LiteralCount > 3.5 * clauses.ClauseCount ? ForLongClauses : ForShortClauses;
}
