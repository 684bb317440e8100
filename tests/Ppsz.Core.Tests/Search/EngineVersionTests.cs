using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

public class EngineVersionTests
{
    /// <summary>
    /// A result must be reproducible from its engine version, on any machine. If a change moves these ticks, raise
    /// <see cref="SolveResult.CurrentEngineVersion"/> and then put the new figures here.
    /// </summary>
    [Theory]
    [InlineData("4", "general", 4_092_162)]
    [InlineData("4", "portfolio", 7_201_625)]
    public void An_engine_version_always_takes_the_same_course(string version, string algorithm, long ticks)
    {
        var formula = RandomFormulas.Uniform(200, 900, width: 3, seed: 1);
        var options = new SolveOptions { Algorithm = algorithm };
        var result = Solver.Solve(formula, options, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal((version, Verdict.Unsatisfiable, ticks), (result.EngineVersion, result.Verdict, result.Ticks));
    }

    [Theory]
    [InlineData("4", 55_451_560)]
    public void So_does_the_default_where_it_learns_and_simplifies(string version, long ticks)
    {
        var (formula, verdict) = StructuredFormulas.Make("miter", 7, satisfiable: false);
        var result = Solver.Solve(formula, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal((version, verdict, ticks), (result.EngineVersion, result.Verdict, result.Ticks));
    }
}
