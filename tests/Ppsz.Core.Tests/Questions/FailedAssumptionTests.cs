using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

public sealed class FailedAssumptionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("")]
    [InlineData("algorithm=general")]
    [InlineData("algorithm=general&shards=3")]
    [InlineData("analysis=backbone")]
    public void They_are_enough_and_each_is_needed(string query)
    {
        var refuted = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, 10, 15 + (seed % 40));
            var options = (query == "" ? new() : EveryRow.Options(query)) with { Assume = Assumptions(seed, formula) };
            var result = Runs.Sharded(formula, options, 1000).Result;
            Assert.Equal(BruteForce.VerdictOf(formula.Assuming(options.Assume)), result.Verdict);
            Assert.Equal(result.Verdict == Verdict.Unsatisfiable, result.FailedAssumptions is not null);
            if (result.FailedAssumptions is { } failed)
            {
                refuted++;
                Assert.Equal(options.Assume.Distinct().Where(failed.Contains), failed);
                Assert.Empty(BruteForce.Solutions(formula.Assuming(failed)));
                Assert.All(failed, one =>
                    Assert.NotEmpty(BruteForce.Solutions(formula.Assuming([.. failed.Except([one])]))));
            }
        }

        Assert.InRange(refuted, 100, 280);
    }

    [Fact]
    public void The_filter_alone_keeps_enough()
    {
        var dropped = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var formula = seed % 2 == 0 ? SmallFormulas.Mixed(seed, 8) : SmallFormulas.Uniform(seed, 9, seed % 50);
            var assumed = Assumptions(seed, formula);
            if (BruteForce.VerdictOf(formula.Assuming(assumed)) == Verdict.Unsatisfiable)
            {
                var clauses = ClauseSet.From(formula.Assuming(assumed), Token);
                var places = AssumptionFilter.Run(clauses, assumed.Length, new Meter());
                Assert.Empty(BruteForce.Solutions(formula.Assuming([.. places.Select(place => assumed[place])])));
                dropped += assumed.Length - places.Length;
            }
        }

        Assert.True(dropped > 1000);
    }

    [Fact]
    public void Bystanders_are_left_out_even_where_the_budget_ends_the_search()
    {
        // Look-ahead refutes this many times faster than clause learning, and it needs the guard 301 to be true.
        var hard = SmallFormulas.Uniform(2, 240, 1100);
        var guarded = Enumerable.Range(0, hard.ClauseCount).Select(clause => hard[clause].ToArray().Append(-301));
        var formula = Formula.FromClauses([.. guarded, [302, 303, 304], [-305, 306], [306, 1, 2]], 310);
        var options = new SolveOptions { Algorithm = "general", Assume = [310, -302, 301, 305] };
        var result = Solver.Solve(formula, options, cancellation: Token);
        Assert.Equal([301], result.FailedAssumptions);
        Assert.Null(result.Reason);
    }

    [Fact]
    public void A_limit_while_they_shrink_keeps_the_verdict_and_its_proof_and_the_search_can_go_on()
    {
        var formula = SmallFormulas.Uniform(1, 150, 600);
        var options = new SolveOptions { Proof = true, Assume = [.. Enumerable.Range(1, 12)] };
        var whole = Runs.Straight(formula, options);
        var cut = Runs.Straight(formula, options with { TickLimit = whole.Result.Ticks / 2 });
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula.Assuming(options.Assume), cut);
        Assert.Equal(StopReason.TickLimit, cut.Result.Reason);
        var refuted = formula.Assuming(cut.Result.FailedAssumptions!);
        Assert.Equal(Verdict.Unsatisfiable, Solver.Solve(refuted, cancellation: Token).Verdict);
        Assert.Equal(whole, Runs.Restored(formula, options, 1));
        Assert.Equal(whole.Json, Interruptions.Run(formula, options));
    }

    [Fact]
    public void A_limit_while_they_shrink_keeps_a_shard_closed()
    {
        var (formula, _) = StructuredFormulas.Make("miter", 6, satisfiable: false);
        var options = new SolveOptions { Algorithm = "portfolio", Heuristic = "unit", Shards = 2, Proof = true };
        var plain = FirstShard(formula.Assuming([3]), options);
        var cut = FirstShard(formula, options with { Assume = [3], TickLimit = 2 * plain.Ticks });
        Assert.Equal((true, true, plain.ClosingProof), (plain.Closed, cut.Closed, cut.ClosingProof));
        Assert.Equal([3], cut.FailedAssumptions);
        var merged = ShardMerge.Merge([cut, plain])!;
        Assert.Equal((Verdict.Unsatisfiable, StopReason.TickLimit), (merged.Verdict, merged.Reason));
        Assert.Equal([3], merged.Assumptions);

        var (setup, assuming) = (new SearchSetup { IntervalDivisor = 100 }, options with { Assume = [3] });
        using var timed = Solver.Start(formula, assuming, setup, Token);
        timed.Advance(cut.Ticks, Token);
        timed.FinishIfClosed();
        Assert.Equal((true, StopReason.TimeLimit), (timed.ShardReport.Closed, timed.ShardReport.Reason));
        using var resumed = Solver.Restore(formula, assuming, timed.Save()!, setup, Token);
        resumed.Advance(long.MaxValue, Token);
        var (whole, report) = (FirstShard(formula, assuming), resumed.ShardReport);
        Assert.Equal((whole.Ticks, plain.ClosingProof, null), (report.Ticks, report.ClosingProof, report.Reason));

        static ShardReport FirstShard(Formula formula, SolveOptions options)
        {
            using var search = Solver.Start(formula, options, new SearchSetup { IntervalDivisor = 100 });
            search.Advance(long.MaxValue);
            return search.ShardReport;
        }
    }

    private static int[] Assumptions(int seed, Formula formula)
    {
        var random = SplitMix.For(seed, 9);
        return
        [
            .. Enumerable.Range(0, 1 + random.Below(7))
                .Select(_ => (1 + random.Below(formula.VariableCount)) * (random.NextBool() ? 1 : -1)),
        ];
    }
}
