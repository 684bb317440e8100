using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

public sealed class MemoryLimitTests
{
    private static readonly SolveOptions Options = new() { Algorithm = "portfolio", TickLimit = 100_000_000 };

    [Fact]
    public void A_growing_search_ends_at_the_same_tick_on_any_threads_and_however_often_it_is_restored()
    {
        // IntervalDivisor makes rounds of inprocessing frequent, and saving finishes those ahead of time.
        var setup = new SearchSetup { MaxMemoryBytes = 600_000, IntervalDivisor = 30 };
        var straight = Counts(setup, restores: false);
        Assert.Equal(StopReason.MemoryLimit, straight[^1].Reason);
        Assert.True(straight[^1].Bytes > setup.MaxMemoryBytes);
        Assert.Equal(straight, Counts(setup with { Threads = 2 }, restores: true));
    }

    [Fact]
    public void A_limit_that_is_not_reached_changes_nothing()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var free = Solver.Solve(HardFormulas.Pigeons, Options, null, cancellation);
        using var held = Solver.Start(
            HardFormulas.Pigeons, Options, new() { MaxMemoryBytes = 50_000_000 }, cancellation);
        held.Advance(long.MaxValue, cancellation);
        Assert.Equal((free.Ticks, free.Advice), (held.Ticks, held.Result!.Advice));
        Assert.InRange(held.MemoryBytes, held.Save()!.Length, 50_000_000);
    }

    /// <summary>Each count that differs from the one before it.</summary>
    private static List<(long Ticks, long Bytes, string? Reason)> Counts(SearchSetup setup, bool restores)
    {
        List<(long Ticks, long Bytes, string? Reason)> counts = [];
        var search = Solver.Start(HardFormulas.Pigeons, Options, setup);
        while (!search.IsFinished)
        {
            if (restores)
            {
                using var saved = search;
                search = Solver.Restore(HardFormulas.Pigeons, Options, saved.Save()!, setup);
            }

            search.Advance(1);
            if (search.MemoryBytes > 0 && search.MemoryBytes != counts.LastOrDefault().Bytes)
            {
                counts.Add((search.Ticks, search.MemoryBytes, search.Result?.Reason));
            }
        }

        search.Dispose();
        return counts;
    }
}
