using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Lookahead;

namespace Ppsz.Bench.Fitting;

/// <summary>
/// Fits a <see cref="GuessModel"/> to random formulas by simultaneous perturbation (Spall, 1992). Each step refutes a
/// new formula with the model moved one way and the opposite way, and goes towards the side that took fewer ticks.
/// Ticks are exact, so the fit does not depend on how fast or busy the machine is.
/// </summary>
internal sealed class GuessFit(int variables, int clauses, int width)
{
    private const double Gain = 1.5;

    // For each of the model's numbers: a change that matters a little, and the range that makes sense.
    private static readonly (double Step, double Least, double Most)[] Axes =
    [
        (0.02, 0.05, 0.5), (0.06, -0.5, 1), (0.08, -0.5, 0.8), (0.04, 0.04, 1), (0.3, 0.3, 8), (0.12, -1, 2),
        (0.15, -1, 2),
    ];

    /// <summary>A model that has no opinion beyond the weights themselves.</summary>
    public static GuessModel Plain => new(1 / 6.5f, 0.02f, 0, 0, 0, 0, 0);

    /// <summary>Returns the mean of the later half of the steps, in which their noise cancels.</summary>
    public GuessModel Run(int steps, int seed)
    {
        var (point, sum, random) = (NumbersOf(Plain), new double[Axes.Length], SplitMix.For(seed, 1));
        for (var step = 0; step < steps; step++)
        {
            point = [.. point.Zip(Axes, (number, axis) => Math.Clamp(number, axis.Least, axis.Most))];
            var move = Array.ConvertAll(Axes, axis => random.NextBool() ? axis.Step : -axis.Step);
            var formula = Draw((long)random.Next());
            var loss = LogRatio(
                formula, ModelOf(point.Zip(move, (at, by) => at + by)), ModelOf(point.Zip(move, (at, by) => at - by)));
            for (var axis = 0; axis < Axes.Length; axis++)
            {
                point[axis] -= Gain * (loss ?? 0) * move[axis];
                sum[axis] += 2 * step >= steps ? point[axis] : 0;
            }
        }

        return ModelOf(sum.Select(total => Math.Round(total / (steps / 2), 3)));
    }

    /// <summary>The geometric mean of one model's ticks over another's, on formulas that no fit has seen.</summary>
    public double Compare(GuessModel one, GuessModel other, int count) =>
        Math.Exp(Enumerable.Range(1, count).Average(seed => LogRatio(Draw(seed), one, other)) ?? 0);

    private static double[] NumbersOf(GuessModel model) =>
        [model.Mean, model.Floor, model.Inertia, model.Lopsidedness, model.Reach, model.Relief, model.Toll];

    private static GuessModel ModelOf(IEnumerable<double> numbers) =>
        numbers.Select(number => (float)number).ToArray() is [var a, var b, var c, var d, var e, var f, var g]
            ? new(a, b, c, d, e, f, g)
            : throw new ArgumentException("A model has seven numbers.", nameof(numbers));

    /// <summary>Null for a satisfiable formula, whose time is mostly luck.</summary>
    private static double? LogRatio(ClauseSet formula, GuessModel one, GuessModel other) =>
        TicksToRefute(formula, one) is { } ticks
            ? Math.Log((double)ticks / TicksToRefute(formula, other)!.Value)
            : null;

    private static long? TicksToRefute(ClauseSet formula, GuessModel model)
    {
        var (lookahead, tree) = (new DenseLookahead(formula, model), new SearchTree());
        lookahead.Reset(placements: default, rootUnits: default);
        for (tree.Begin([], SearchTree.NoCutoff); !tree.IsFinished;)
        {
            if (lookahead.Expand(tree, CancellationToken.None) is not null)
            {
                return null;
            }
        }

        return lookahead.Ticks;
    }

    private ClauseSet Draw(long seed) => ClauseSet.From(RandomFormulas.Uniform(variables, clauses, width, seed));
}
