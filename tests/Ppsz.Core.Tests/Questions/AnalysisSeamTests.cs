using Ppsz.Core.Analysis;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

/// <summary>What every analysis promises.</summary>
public sealed class AnalysisSeamTests
{
    // On both sides of the limit of the exact methods.
    private static readonly int[] Sizes = [7, 24];

    public static TheoryData<string> Names => [.. AnalysisTable.All.Select(analysis => analysis.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Checkpoints_change_nothing(string name)
    {
        foreach (var variables in Sizes.Where(variables => variables <= AnalysisTable.Find(name).MaxVariables))
        {
            var formula = name == "core"
                ? RandomFormulas.Uniform(variables, 9 * variables, 3, 1)
                : RandomFormulas.Planted(variables, 4 * variables, 3, 1).Formula;
            var options = variables > 12 && AnalysisTable.Find(name).Options.Contains("samples")
                ? Options(name) with { Samples = 12 }
                : Options(name);
            var straight = Runs.Straight(formula, options);
            Assert.NotNull(straight.Result.Analysis);
            Assert.Equal(straight, Runs.Restored(formula, options, 1));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_tick_limit_holds_on_a_hard_formula(string name)
    {
        var variables = Math.Min(1500, AnalysisTable.Find(name).MaxVariables);
        var formula = RandomFormulas.Uniform(variables, variables * 21 / 5, 3, 1);
        var result = Runs.Straight(formula, Options(name) with { TickLimit = 2000 }).Result;
        Assert.Equal(StopReason.TickLimit, result.Reason);
        Assert.InRange(result.Ticks, 2000, 10_000_000);
    }

    [Theory]
    [InlineData("analysis=nothing", "Unknown analysis 'nothing'. The analyses are count, ")]
    [InlineData("analysis=cost", "analysis cost takes at most 10 variables, but the formula has 11 variables.")]
    [InlineData("analysis=count&algorithm=ppsz", "algorithm does not apply to analysis count.")]
    [InlineData("analysis=count&shards=2", "shards does not apply to analysis count.")]
    [InlineData("analysis=frozen-tree", "variable must be given")]
    [InlineData("analysis=frozen-tree&variable=12", "variable is 12, but")]
    [InlineData("analysis=frozen-tree&variable=1&depth=8", "depth may be 7 at most")]
    [InlineData("analysis=trace&order=1,1", "order must be distinct variables")]
    [InlineData("analysis=trace&order=1,12", "order has 12, but")]
    [InlineData("analysis=decode&bits=012", "bits must be a string of 0 and 1")]
    [InlineData("analysis=encode&solution=1,-2147483648", "solution must have one literal for each of the 11")]
    [InlineData("analysis=encode&solution=-1,-2,-3,-4,5,6,7,8,9,10,11", "solution does not satisfy")]
    [InlineData("analysis=encode&solution=1,2,3,4,5,6,7,8,9,10,11&assume=-1", "solution does not satisfy")]
    public void What_cannot_run_is_refused_with_its_cause(string query, string message)
    {
        var options = EveryRow.Options(query);
        Assert.StartsWith(
            message,
            Assert.Throws<OptionException>(() =>
                Solver.Check(options, Formula.FromClauses([[1, 2, 3, 4]], 11))).Message);
    }

    private static SolveOptions Options(string name) => AnalysisTable.Find(name).RequiredOption is { } required
        ? new SolveOptions { Analysis = name }.With(required, "1")
        : new SolveOptions { Analysis = name };
}
