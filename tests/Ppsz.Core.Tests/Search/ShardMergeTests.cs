using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Search;

public class ShardMergeTests
{
    [Fact]
    public void The_answer_with_the_fewest_ticks_wins_once_no_shard_can_undercut_it()
    {
        Assert.Null(ShardMerge.Merge([new ShardReport(40), Answer(50)]));

        var merged = ShardMerge.Merge([Answer(70), Answer(50), new ShardReport(20, Closed: true), new ShardReport(90)]);
        Assert.Equal((1, 170), (merged!.FoundBy!.Shard, merged.Ticks));
    }

    [Fact]
    public void Only_the_closed_shares_of_one_division_refute_the_formula()
    {
        var closed = new ShardReport(10, Closed: true, Division: 7);
        var stopped = new ShardReport(10, SolveResult.Unknown(StopReason.TickLimit, 10, new SolveOptions()));

        Assert.Equal(Verdict.Unsatisfiable, ShardMerge.Merge([closed, closed])!.Verdict);
        Assert.Equal(Verdict.Unknown, ShardMerge.Merge([closed, stopped])!.Verdict);
        Assert.Null(ShardMerge.Merge([closed, new ShardReport(99)]));
        Assert.Throws<InvalidOperationException>(() => ShardMerge.Merge([closed, closed with { Division = 8 }]));
    }

    private static ShardReport Answer(long ticks) =>
        new(ticks, new SolveResult { Verdict = Verdict.Satisfiable, Model = [], Ticks = ticks, FoundBy = new FoundBy("lead") });
}
