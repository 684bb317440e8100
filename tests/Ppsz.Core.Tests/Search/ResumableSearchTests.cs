using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Algorithms;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

public class ResumableSearchTests
{
    private static readonly Formula Hard = SmallFormulas.Uniform(0, 200, 900);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Cancelling_at_any_moment_changes_neither_the_result_nor_the_proof()
    {
        var options = new SolveOptions { Proof = true, LeadShare = 0.6 };
        using var proof = new MemoryStream();
        using var search = Solver.Start(Hard, options, new SearchSetup { Threads = 2, Proof = proof }, Token);
        for (var round = 0; !search.IsFinished; round++)
        {
            using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(1 + (round / 10)));
            search.Advance(long.MaxValue, stop.Token);
            if (round % 3 == 0)
            {
                search.Save();
            }
        }

        var straight = Runs.Straight(Hard, options);
        Assert.Equal(straight.Result, search.Result);
        Assert.Equal(straight.Proof, System.Text.Encoding.ASCII.GetString(proof.ToArray()));
    }

    [Fact]
    public void A_search_resumed_past_its_tick_limit_ends_as_one_without_a_limit()
    {
        using var limited = Solver.Start(Hard, new SolveOptions { TickLimit = 1_000_000 }, cancellation: Token);
        limited.Advance(long.MaxValue, Token);
        Assert.Equal((Verdict.Unknown, StopReason.TickLimit), (limited.Result!.Verdict, limited.Result.Reason));
        Assert.Contains("larger tickLimit", limited.Result.Advice, StringComparison.Ordinal);
        Assert.InRange(limited.Ticks, 1_000_000, 1_500_000);

        using var resumed = Solver.Restore(Hard, new SolveOptions(), limited.Save()!, cancellation: Token);
        resumed.Advance(long.MaxValue, Token);
        Assert.Equal(Solver.Solve(Hard, cancellation: Token), resumed.Result);
    }

    [Theory]
    [InlineData("probe")]
    [InlineData("tau")]
    public void Limits_stop_a_search_that_would_never_end(string heuristic)
    {
        var formula = SmallFormulas.Uniform(0, 3000, 13500);
        var options = new SolveOptions { Heuristic = heuristic };
        Assert.Equal(StopReason.TimeLimit, Solver.Solve(formula, options with { TimeLimit = 0.05 }, cancellation: Token).Reason);
        Assert.Equal(StopReason.TickLimit, Solver.Solve(formula, options with { TickLimit = 30_000_000 }, cancellation: Token).Reason);
    }

    [Fact]
    public void A_checkpoint_fits_only_its_own_formula_and_options()
    {
        using var search = Solver.Start(Hard, new SolveOptions(), cancellation: Token);
        search.Advance(100_000, Token);
        var checkpoint = search.Save()!;

        var other = SmallFormulas.Uniform(1, 200, 900);
        Assert.Throws<CheckpointException>(() => Solver.Restore(other, new SolveOptions(), checkpoint, cancellation: Token));
        Assert.Throws<CheckpointException>(
            () => Solver.Restore(Hard, new SolveOptions { LeadShare = 0.5 }, checkpoint, cancellation: Token));
        Assert.Throws<CheckpointException>(
            () => Solver.Restore(Hard, new SolveOptions(), checkpoint[..^1], cancellation: Token));
    }

    [Fact]
    public void The_explored_share_rises_to_one()
    {
        using var search = Solver.Start(Hard, new SolveOptions(), cancellation: Token);
        List<double> shares = [];
        while (!search.IsFinished)
        {
            search.Advance(1, Token);
            shares.Add(Math.Round(search.Progress.Explored!.Value, 9));
        }

        Assert.Equal(shares.Order(), shares);
        Assert.Equal((0, 1), (shares[0], shares[^1]));
        Assert.Contains(shares, share => share is > 0.1 and < 0.9);
    }

    [Fact]
    public void Assumed_literals_count_as_unit_clauses()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var formula = SmallFormulas.Mixed(seed);
            int[] assumed = [seed % 2 == 0 ? 1 : -1, formula.VariableCount];
            var run = Runs.Straight(formula, new SolveOptions { Assume = assumed, Proof = true });
            Assert.Equal(BruteForce.VerdictOf(formula.Assuming(assumed)), run.Result.Verdict);
            GeneralTests.AssertProven(formula.Assuming(assumed), run);
        }
    }

    [Fact]
    public void A_model_that_fails_its_check_is_an_error_and_no_answer()
    {
        var formula = Formula.FromClauses([[1]]);
        var context = new SearchContext(formula, ClauseSet.From(formula, Token), new SolveOptions(), 0, null);
        using var search = new ResumableSearch(context, new Liar());

        Assert.Throws<InvalidOperationException>(() => search.Advance(1, Token));
        Assert.Null(search.Result);
    }

    private sealed class Liar : SequentialEngine
    {
        protected override Outcome? Step() => new Outcome.Satisfiable([false], new FoundBy("lead"));

        protected override void SerializeState(StateStream state) => throw new NotSupportedException();
    }
}
