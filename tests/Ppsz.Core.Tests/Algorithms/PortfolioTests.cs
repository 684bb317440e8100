using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public sealed class PortfolioTests
{
    private static readonly SolveOptions Options = new() { Algorithm = "portfolio", Proof = true };

    private static readonly (string Kind, int Size)[] Kinds =
        [("pigeonhole", 7), ("colouring", 120), ("parity", 18), ("miter", 5), ("factoring", 11)];

    public static TheoryData<string, int, bool> Structured { get; } =
        [.. Kinds.SelectMany(kind => new[] { (kind.Kind, kind.Size, true), (kind.Kind, kind.Size, false) })];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void It_agrees_with_brute_force_under_assumptions_and_in_shards()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var formula = SmallFormulas.Mixed(seed);
            var options = Options with { Assume = seed % 4 == 0 ? [seed % 8 == 0 ? 1 : -formula.VariableCount] : null };
            var run = seed % 5 == 0
                ? Runs.Sharded(formula, options with { Shards = 3 }, 1)
                : Runs.Straight(formula, options);
            var assumed = formula.Assuming(options.Assume ?? []);
            Verdicts.AssertCertified(BruteForce.VerdictOf(assumed), assumed, run, $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Structured))]
    public void Threads_and_restores_change_neither_the_result_nor_the_proof(string kind, int size, bool satisfiable)
    {
        var (formula, verdict) = StructuredFormulas.Make(kind, size, satisfiable);
        var run = Runs.Straight(formula, Options);
        Verdicts.AssertCertified(verdict, formula, run);
        Assert.Equal(run, Runs.Straight(formula, Options, threads: 3));
        Assert.Equal(run, Runs.Restored(formula, Options, 1));
    }

    [Theory]
    [MemberData(nameof(Structured))]
    public void Shards_agree_however_they_take_turns(string kind, int size, bool satisfiable)
    {
        var (formula, verdict) = StructuredFormulas.Make(kind, size, satisfiable, seed: 1);
        var run = Runs.Sharded(formula, Options with { Shards = 2 }, 1);
        Verdicts.AssertCertified(verdict, formula, run);
        Assert.Equal(run.Json, Runs.Sharded(formula, Options with { Shards = 2 }, 5_000_000).Json);
    }

    [Fact]
    public void Random_formulas_under_assumptions_get_the_verdict_of_general_in_every_way_of_running()
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, 140, 570);
            var options = Options with { Assume = [1, -2, 3] };
            var assumed = formula.Assuming(options.Assume);
            var verdict = Runs.Straight(assumed, new() { Assist = false }).Result.Verdict;
            var run = Runs.Straight(formula, options, threads: 2);
            Verdicts.AssertCertified(verdict, assumed, run, $"seed {seed}");
            var sharded = Runs.Sharded(formula, options with { Shards = 3 }, 1);
            Verdicts.AssertCertified(verdict, assumed, sharded, $"seed {seed}");
            Assert.Equal(run, Runs.Restored(formula, options, 1));
        }
    }

    [Fact]
    public void Cancelling_again_and_again_changes_nothing()
    {
        var (formula, _) = StructuredFormulas.Make("miter", 5, satisfiable: false);
        using var search = Solver.Start(formula, Options, new() { Threads = 2 }, Token);
        for (var milliseconds = 1; !search.IsFinished; milliseconds++)
        {
            using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(milliseconds));
            search.Advance(long.MaxValue, stop.Token);
        }

        Assert.Equal(Runs.Straight(formula, Options).Result, search.Result);
    }

    [Fact]
    public void The_result_names_the_search_that_answered()
    {
        Assert.Equal("walk", LaneOf(SmallFormulas.Uniform(1, 2000, 7800)));
        Assert.Equal("cdcl", LaneOf(StructuredFormulas.Make("parity", 28, satisfiable: false).Formula));
        Assert.Equal("lead", LaneOf(SmallFormulas.Uniform(1, 200, 900)));

        static string? LaneOf(Formula formula) =>
            Runs.Straight(formula, Options with { Proof = null, Parity = false, Symmetry = false })
                .Result.FoundBy?.Lane;
    }

    [Fact]
    public void Every_search_works_and_the_progress_adds_up()
    {
        var (formula, _) = StructuredFormulas.Make("miter", 12, satisfiable: false);
        using var search =
            Solver.Start(formula, Options with { Proof = null, TickLimit = 250_000_000 }, cancellation: Token);
        search.Advance(long.MaxValue, Token);

        var lanes = search.Progress.Lanes!;
        Assert.Equal(StopReason.TickLimit, search.Result?.Reason);
        Assert.Equal(["lead", "instance", "cdcl", "walk", "reasoning"], lanes.Select(lane => lane.Lane));
        Assert.All(lanes, lane => Assert.True(lane.Ticks > 0, lane.Lane));
        Assert.Equal(search.Ticks, lanes.Sum(lane => lane.Ticks));
    }
}
