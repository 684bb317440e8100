using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms;

/// <summary>How an epoch's ticks are divided, in percent. No search ever gets nothing.</summary>
internal readonly record struct Shares(int General, int Learning, int Walk)
{
    // The walk finds most of the models that it will ever find in a structured formula within this many ticks.
    private const long EarlyWalk = 400_000_000;

    // With clauses of this glue, learning is unlikely to get anywhere.
    private const double HopelessGlue = 25;

    // A random formula's tree is worth working on if it would close within a few minutes.
    private const double RandomHorizon = 1e11;

    /// <summary>The shares while the learners wait for the lead to make their cubes.</summary>
    public static Shares ForMakingCubes => new(General: 30, Learning: 66, Walk: 4);

    /// <summary>
    /// Whether an assisted General-case search goes on by itself: during a short opening, which gives it an estimate
    /// of its tree, and then for as long as the whole tree is small enough by that estimate.
    /// </summary>
    /// <remarks>
    /// Look-ahead is the best way to refute a random formula, so there a tree of a few seconds is small enough, and
    /// the opening is as long as the estimate needs to settle. Beside a larger tree the walk is worth its share, since
    /// it often finds a model a hundred times sooner. On a structured formula clause learning is the better bet for
    /// all but a tree that closes at once. The work done counts towards the size, so an estimate that keeps promising
    /// an early end cannot keep the others out for good.
    /// </remarks>
    /// <param name="looksRandom">See <see cref="Randomness.LooksRandom"/>.</param>
    /// <param name="ticks">The work of the General-case search so far.</param>
    /// <param name="ticksLeft">What it would need to close its tree, at its present pace.</param>
    public static bool StaysAlone(bool looksRandom, long ticks, double ticksLeft)
    {
        var (opening, largestTree) = looksRandom ? (1 << 24, 2e9) : (1 << 22, 1e8);
        return ticks < opening || ticks + ticksLeft < largestTree;
    }

    /// <summary>The shares for the next epoch on a formula that <see cref="Randomness.LooksRandom"/>.</summary>
    /// <param name="generalTicks">The work of the General-case search so far.</param>
    /// <param name="ticksLeft">What it would need to close its tree, at its present pace.</param>
    /// <param name="walkTicks">The work of the walk so far.</param>
    public static Shares ForRandom(long generalTicks, double ticksLeft, long walkTicks)
    {
        if (ticksLeft > RandomHorizon + (100.0 * generalTicks))
        {
            return new(General: 25, Learning: 5, Walk: 70);
        }

        // The walk gets an eighth of what the tree will cost, and gets it early, when a model is likeliest.
        return 8.0 * walkTicks < generalTicks + ticksLeft
            ? new(General: 49, Learning: 2, Walk: 49)
            : new(General: 94, Learning: 2, Walk: 4);
    }

    /// <summary>The shares for the next epoch on any other formula.</summary>
    /// <remarks>
    /// The estimate of such a tree is usually several times too hopeful, and stays so to the end. Counting the work
    /// that the tree has had already keeps it from taking more than the learners have.
    /// </remarks>
    /// <param name="formula">What is being solved.</param>
    /// <param name="ticks">The work of all searches so far.</param>
    /// <param name="treeTicks">What the General-case search needs for its whole tree, at its present pace.</param>
    /// <param name="learningTicks">The work of the learners so far.</param>
    /// <param name="glue">The mean glue of learned clauses.</param>
    /// <param name="epoch">The number of the epoch.</param>
    public static Shares ForStructured(
        ClauseSet formula, long ticks, double treeTicks, long learningTicks, double glue, long epoch)
    {
        // The estimate for a large formula's tree is further off still.
        treeTicks *= IsLarge(formula) ? 16 : 1;
        return ticks switch
        {
            _ when treeTicks < 0.75 * learningTicks => new(General: 66, Learning: 30, Walk: 4),
            _ when !SuitsWalk(formula) => new(General: 3, Learning: 95, Walk: 2),
            < EarlyWalk => new(General: 8, Learning: 80, Walk: 12),

            // Half of every other epoch, rather than a quarter of each, keeps two threads evenly loaded.
            _ when glue > HopelessGlue && epoch % 2 == 0 => new(General: 3, Learning: 48, Walk: 49),
            _ => new(General: 3, Learning: 93, Walk: 4),
        };
    }

    public static bool IsLarge(ClauseSet formula) => formula.LiteralCount > 1 << 17;

    /// <summary>
    /// A structured formula with more variables mostly encodes a circuit, on which a walk gets nowhere.
    /// </summary>
    public static bool SuitsWalk(ClauseSet formula) => formula.VariableCount <= 1 << 14;
}
