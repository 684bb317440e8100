using Ppsz.Core.Generators;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Search;

public class EngineVersionTests
{
    /// <summary>
    /// A result must be reproducible from its engine version, on any machine. If a change moves these ticks, raise
    /// <see cref="SolveResult.CurrentEngineVersion"/> and then put the new figures here.
    /// </summary>
    [Theory]
    [InlineData("2", "general", 5_478_037)]
    [InlineData("2", "portfolio", 8_846_878)]
    public void An_engine_version_always_takes_the_same_course(string version, string algorithm, long ticks)
    {
        var formula = RandomFormulas.Uniform(200, 900, width: 3, seed: 1);
        var options = new SolveOptions { Algorithm = algorithm };
        var result = Solver.Solve(formula, options, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal((version, Verdict.Unsatisfiable, ticks), (result.EngineVersion, result.Verdict, result.Ticks));
    }
}
