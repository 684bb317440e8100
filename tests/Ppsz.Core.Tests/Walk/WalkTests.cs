using Ppsz.Core.Formulas;
using Ppsz.Core.Tests.Support;
using Ppsz.Core.Walk;

namespace Ppsz.Core.Tests.Walk;

public sealed class WalkTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Flipping_keeps_the_counts_that_counting_anew_gives()
    {
        var formula = ClauseSet.From(SmallFormulas.Uniform(0, 30, 300, 4), Token);
        var flipped = Counted(formula, new bool[formula.VariableCount]);
        var random = SplitMix.For(0, 0);
        for (var flip = 0; flip < 500; flip++)
        {
            var variable = random.Below(formula.VariableCount);
            flipped.Flip(Lit.Of(variable, !flipped.Values[variable]));
            var counted = Counted(formula, flipped.Values);
            Assert.Equal(counted.Breaks, flipped.Breaks);
            Assert.Equal(counted.Broken.ToArray(), flipped.Broken.ToArray().Order());
        }
    }

    [Fact]
    public void The_best_values_never_get_worse_and_facts_stay_true()
    {
        var formula = ClauseSet.From(SmallFormulas.Uniform(0, 100, 700), Token);
        var walk = new Walker(formula, [BreakWeights.ForWidth(3)], SplitMix.For(0, 0));
        List<Lit> rootUnits = [Lit.Of(0, true), Lit.Of(1, false), Lit.Of(2, true)];
        rootUnits.ForEach(walk.Learn);
        List<int> broken = [];
        for (walk.Until = 20_000; walk.Until < 2_000_000; walk.Until += 20_000)
        {
            walk.Run(0, Token);
            broken.Add(Counted(formula, walk.Best).Broken.Length);
        }

        Assert.Equal(broken.OrderDescending(), broken);
        Assert.True(broken[^1] < broken[0]);
        Assert.All(rootUnits, unit => Assert.Equal(unit.Value, walk.Best[unit.Variable]));
    }

    private static Valuation Counted(ClauseSet formula, ReadOnlySpan<bool> values)
    {
        var valuation = new Valuation(formula);
        for (valuation.Reset(values); !valuation.IsCounted;)
        {
            valuation.CountNext();
        }

        return valuation;
    }
}
