using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

public sealed class CoreTests
{
    private static readonly SolveOptions Core = new() { Analysis = "core" };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0L, 1)]
    [InlineData(0L, 2000)]
    public void A_core_has_no_model_and_needs_each_clause(long? cacheBytes, int intervalDivisor)
    {
        for (var seed = 0; seed < 240; seed++)
        {
            var formula = seed % 2 == 0 ? SmallFormulas.Mixed(seed, 7) : SmallFormulas.Uniform(seed, 8, 50);
            int[] assumed = seed % 4 == 1 ? [1, -2, 3] : [];
            var options = Core with { CacheBytes = cacheBytes, Assume = assumed };
            var result = Runs.Straight(formula, options, intervalDivisor: intervalDivisor).Result;
            Assert.Equal(BruteForce.VerdictOf(formula.Assuming(assumed)), result.Verdict);
            Assert.Equal(result.Verdict == Verdict.Unsatisfiable, result.Analysis is not null);
            if (result.Analysis is { } report)
            {
                var core = report.Integers("clauses");
                Assert.True(report.Flag("minimal"));
                Assert.Equal(core.Distinct().Order(), core);
                Assert.Equal(
                    core.Select(at => formula[at - 1].ToArray()), report.Items("literals").Select(Reports.Integers));
                Assert.Empty(BruteForce.Solutions(Part(formula, core).Assuming(result.FailedAssumptions ?? [])));
                Assert.All(core, one => Assert.NotEmpty(
                    BruteForce.Solutions(Part(formula, core.Except([one])).Assuming(assumed))));
            }
        }
    }

    [Theory]
    [InlineData("1 -1 0\n1 1 0\n1 0\n2 0\n-1 0\n", 2)]
    [InlineData("1 0\n0\n-1 0\n0\n2 0\n", 1)]
    public void Clauses_keep_their_numbers_among_tautologies_repeats_and_empty_ones(string clauses, int least)
    {
        var formula = Texts.Read($"p cnf 2 5\n{clauses}").Formula;
        var core = Reports.Of(formula, Core).Integers("clauses");
        Assert.InRange(core.Length, least, 2);
        Assert.Empty(BruteForce.Solutions(Part(formula, core)));
    }

    [Fact]
    public void A_core_cut_short_is_still_one_and_can_go_on()
    {
        var formula = SmallFormulas.Uniform(1, 60, 340);
        var whole = Runs.Straight(formula, Core);
        var cut = Enumerable.Range(1, 19)
            .Select(share => Runs.Straight(formula, Core with { TickLimit = whole.Result.Ticks * share / 20 }).Result)
            .First(result => result.Analysis?.Integers("clauses").Length < formula.ClauseCount);
        var (core, first) = (whole.Result.Analysis!.Value.Integers("clauses"), cut.Analysis!.Value.Integers("clauses"));
        Assert.Equal((Verdict.Unsatisfiable, StopReason.TickLimit), (cut.Verdict, cut.Reason));
        Assert.False(cut.Analysis.Value.Flag("minimal"));
        Assert.InRange(first.Length, core.Length, formula.ClauseCount - 1);
        Assert.Equal(Verdict.Unsatisfiable, Solver.Solve(Part(formula, first), cancellation: Token).Verdict);
        Assert.Equal(whole, Runs.Restored(formula, Core, 1));
        Assert.Equal(whole.Json, Interruptions.Run(formula, Core));
    }

    [Fact]
    public void A_long_chain_is_settled_by_rotating_one_model()
    {
        const int Length = 20_000;
        var links = Enumerable.Range(1, Length - 1).Select(variable => new[] { -variable, variable + 1 });
        var formula = Formula.FromClauses([[1], [1, 2], .. links, [-Length]]);
        var result = Solver.Solve(formula, Core with { TickLimit = 5000L * Length }, cancellation: Token);
        Assert.Equal(Length + 1, result.Analysis!.Value.Integers("clauses").Length);
        Assert.True(result.Analysis.Value.Flag("minimal"));
    }

    private static Formula Part(Formula formula, IEnumerable<int> numbers) =>
        Formula.FromClauses(numbers.Select(number => formula[number - 1].ToArray()), formula.VariableCount);
}
