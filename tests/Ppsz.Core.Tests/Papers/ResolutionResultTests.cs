using System.Text;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

/// <summary>What a result says about bounded resolution.</summary>
public sealed class ResolutionResultTests
{
    public static TheoryData<string> Names =>
        [.. AlgorithmTable.All.Where(row => row.Options.Contains("resolvents")).Select(row => row.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Deriving_the_empty_clause_ends_the_search(string algorithm)
    {
        for (var seed = 0; seed < 90; seed++)
        {
            // With τ at least n, resolution is complete.
            var formula = SmallFormulas.Mixed(seed, 5);
            var options = new SolveOptions { Algorithm = algorithm, Tau = 5, TickLimit = 100_000_000 };
            var run = Runs.Straight(formula, options);
            Assert.Equal(BruteForce.VerdictOf(formula), run.Result.Verdict);
            Assert.DoesNotContain("warnings", run.Json);
            Assert.Equal(run, Runs.Restored(formula, options, ticks: 1));
        }
    }

    [Fact]
    public void Refuting_a_restriction_does_not_refute_the_formula()
    {
        // At τ = 2 only a restriction has clauses that take part in resolution, and most restrictions have no solution.
        for (var seed = 0; seed < 10; seed++)
        {
            var formula = RandomFormulas.Unique(30, 150, 3, seed).Formula;
            var options = new SolveOptions { Algorithm = "critical", Tau = 2, TickLimit = 5_000_000 };
            Assert.NotEqual(Verdict.Unsatisfiable, Runs.Straight(formula, options).Result.Verdict);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_result_warns_exactly_when_the_cap_left_out_a_resolvent(string algorithm)
    {
        // The only resolvent is (2 3).
        var formula = Formula.FromClauses([[1, 2], [-1, 3]]);
        var options = new SolveOptions { Algorithm = algorithm, Tau = 3, Resolvents = 1 };
        Assert.Null(Runs.Straight(formula, options).Result.Warnings);

        var result = Runs.Straight(formula, options with { Resolvents = 0 }).Result;
        Assert.StartsWith("Resolution stopped at its cap", Assert.Single(result.Warnings!));
        using var text = new MemoryStream();
        CompetitionText.Write(result, text);
        Assert.Contains("\nc warning: Resolution stopped at its cap", Encoding.ASCII.GetString(text.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_warning_survives_limits_checkpoints_and_shards(string algorithm)
    {
        var formula = SmallFormulas.Uniform(0, 30, 300);
        var options = new SolveOptions { Algorithm = algorithm, Resolvents = 5, TickLimit = 300_000 };
        var run = Runs.Straight(formula, options);
        Assert.Equal(StopReason.TickLimit, run.Result.Reason);
        Assert.Single(run.Result.Warnings!);
        Assert.Equal(run, Runs.Restored(formula, options, ticks: 1));

        // A service makes the result of a shard that ran out of time without asking the search.
        var token = TestContext.Current.CancellationToken;
        using var search = Solver.Start(formula, options, cancellation: token);
        search.Advance(100_000, token);
        var report = search.ShardReport with { Result = SolveResult.Unknown(StopReason.TimeLimit, 0, options) };
        Assert.Equal(run.Result.Warnings, ShardMerge.Merge([report, report])!.Warnings);
    }
}
