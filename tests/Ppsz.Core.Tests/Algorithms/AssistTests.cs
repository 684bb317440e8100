using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public sealed class AssistTests
{
    private static readonly SolveOptions Default = new() { Proof = true };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("", true)]
    [InlineData("proof=true&shards=2&assume=1&timeLimit=5", true)]
    [InlineData("algorithm=general&assist=true", true)]
    [InlineData("leadShare=0.5&assist=true", true)]
    [InlineData("seed=1&learners=4", true)]
    [InlineData("algorithm=portfolio&learners=4", null)]
    [InlineData("assist=false", false)]
    [InlineData("algorithm=general", null)]
    [InlineData("leadShare=0.5", null)]
    [InlineData("heuristic=probe", null)]
    [InlineData("tau=3", null)]
    [InlineData("algorithm=portfolio&assist=true", null)]
    [InlineData("algorithm=ppz&assist=false", false)]
    [InlineData("analysis=count", null)]
    public void Checking_settles_the_option_once_and_for_all(string query, bool? assist)
    {
        var options = Solver.Check(Parse(query));
        Assert.Equal(assist, options.Assist);
        Assert.Equal(options, Solver.Check(options));
    }

    [Theory]
    [InlineData("algorithm=ppz&assist=true")]
    [InlineData("analysis=count&assist=true")]
    public void Nothing_else_can_be_assisted(string query) =>
        Assert.Equal("assist", Assert.Throws<OptionException>(() => Solver.Check(Parse(query))).Option);

    [Theory]
    [InlineData("algorithm=general&learners=2")]
    [InlineData("assist=false&learners=4")]
    [InlineData("tau=3&learners=4")]
    [InlineData("algorithm=ppz&learners=4")]
    [InlineData("learners=0")]
    [InlineData("learners=65")]
    public void Learners_are_refused_where_none_would_work(string query) =>
        Assert.Equal("learners", Assert.Throws<OptionException>(() => Solver.Check(Parse(query))).Option);

    [Theory]
    [InlineData(250, 1100)]
    [InlineData(300, 1350)]
    public void A_random_formula_within_reach_takes_the_course_of_the_pure_algorithm(int variables, int clauses)
    {
        var formula = SmallFormulas.Uniform(1, variables, clauses);
        var pure = Solver.Solve(formula, new() { Assist = false }, cancellation: Token);
        Assert.Equal(Verdict.Unsatisfiable, pure.Verdict);
        Assert.True(pure.Ticks > 1 << 24, "It must outlast the opening.");
        Assert.Equal(pure, Solver.Solve(formula, cancellation: Token));
    }

    [Fact]
    public void A_large_satisfiable_random_formula_goes_to_the_walk()
    {
        var formula = SmallFormulas.Uniform(1, 2000, 7800);
        var result = Solver.Solve(formula, new() { TickLimit = 100_000_000 }, cancellation: Token);
        Assert.Equal("walk", result.FoundBy?.Lane);
    }

    [Fact]
    public void The_walk_joins_early_on_a_random_formula_whose_tree_takes_many_seconds()
    {
        var formula = SmallFormulas.Uniform(1, variables: 96, clauses: 2050, width: 5);
        using var search = Solver.Start(formula, new(), cancellation: Token);
        search.Advance(50_000_000, Token);
        Assert.Contains("walk", search.Progress.Lanes!.Select(entry => entry.Lane));
    }

    [Fact]
    public void A_circuit_goes_to_clause_learning_whatever_the_threads_restores_and_shards()
    {
        var (formula, options) = (HardFormulas.Adder, Default with { TickLimit = 200_000_000 });
        var run = Runs.Straight(formula, options);
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula, run);
        Assert.Equal("cdcl", run.Result.FoundBy?.Lane);
        Assert.Equal(run, Runs.Straight(formula, options, threads: 3));
        Assert.Equal(run, Runs.Restored(formula, options, 1));
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula, Runs.Sharded(formula, options with { Shards = 3 }, 1));
    }

    [Theory]
    [MemberData(nameof(PortfolioTests.Structured), MemberType = typeof(PortfolioTests))]
    public void Structured_formulas_get_certified_answers(string kind, int size, bool satisfiable)
    {
        var (formula, verdict) = StructuredFormulas.Make(kind, size + 1, satisfiable);
        Verdicts.AssertCertified(verdict, formula, Runs.Restored(formula, Default, 1));
        Verdicts.AssertCertified(verdict, formula, Runs.Sharded(formula, Default with { Shards = 2 }, 1));
    }

    [Fact]
    public void The_instances_start_first_and_keep_working_after_the_others_have_joined()
    {
        using var search = Solver.Start(HardFormulas.Pigeons, new(), cancellation: Token);
        search.Advance(2_000_000, Token);
        Assert.Equal(["lead", "instance"], search.Progress.Lanes!.Select(entry => entry.Lane));
        Assert.Null(search.Progress.Learning);

        search.Advance(100_000_000, Token);
        var before = search.Progress.Lanes!;
        search.Advance(200_000_000, Token);
        Assert.Equal(["lead", "instance", "cdcl", "walk", "reasoning"], before.Select(entry => entry.Lane));
        Assert.All(
            before.SkipLast(1).Zip(search.Progress.Lanes!), pair => Assert.True(pair.First.Ticks < pair.Second.Ticks));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_estimate_that_always_promises_the_end_does_not_keep_the_others_out(bool looksRandom) =>
        Assert.False(Shares.StaysAlone(looksRandom, ticks: 100_000_000_000, ticksLeft: 1));

    private static SolveOptions Parse(string query) => query.Split('&', StringSplitOptions.RemoveEmptyEntries)
        .Select(option => option.Split('='))
        .Aggregate(new SolveOptions(), (options, option) => options.With(option[0], option[1]));
}
