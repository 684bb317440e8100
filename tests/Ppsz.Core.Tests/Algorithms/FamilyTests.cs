using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>What every algorithm of the family promises, under each of its heuristics.</summary>
public sealed class FamilyTests
{
    public static TheoryData<string, string?> Variants => Of(FamilyRows.All);

    public static TheoryData<string, string?> RandomizedVariants =>
        Of(FamilyRows.All.Where(algorithm => !algorithm.Deterministic));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(RandomizedVariants))]
    public void It_finds_a_solution_if_there_is_one_and_failed_tries_refute_nothing(string algorithm, string? heuristic)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, 6);
            var hasSolution = BruteForce.Solutions(formula).Any();
            var options = Options(algorithm, heuristic) with { Seed = seed, TickLimit = hasSolution ? null : 30_000 };
            var verdict = Solver.Solve(formula, options, cancellation: Token).Verdict;
            Assert.Equal(hasSolution, verdict == Verdict.Satisfiable);
            Assert.True(
                verdict != Verdict.Unsatisfiable || AlgorithmTable.Find(algorithm).Options.Contains("resolvents"));
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_variable_in_no_clause_is_false(string algorithm, string? heuristic) =>
        Assert.Equal([-1, -2], Runs.Straight(Formula.FromClauses([], 2), Options(algorithm, heuristic)).Result.Model);

    [Theory]
    [MemberData(nameof(Variants))]
    public void Threads_checkpoints_and_cancellations_change_nothing(string algorithm, string? heuristic)
    {
        var variables = algorithm == "general-literal" || heuristic == "none" ? 11 : 18;
        var options = Options(algorithm, heuristic);
        options = AlgorithmTable.Find(algorithm).Options.Contains("resolvents")
            ? options with { Resolvents = 150 }
            : options;
        for (var seed = 0; seed < 2; seed++)
        {
            var formula = RandomFormulas.Unique(variables, 3 * variables, 3, seed).Formula;
            var straight = Runs.Straight(formula, options);
            Assert.Equal(Verdict.Satisfiable, straight.Result.Verdict);
            Assert.Equal(straight, Runs.Restored(formula, options, 1));
            Assert.Equal(straight, Runs.Straight(formula, options, threads: 3));
            Assert.Equal(straight.Json, Interruptions.Run(formula, options));
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_tick_limit_holds_on_a_large_formula(string algorithm, string? heuristic)
    {
        var options = Options(algorithm, heuristic) with { TickLimit = 300_000 };
        var result = Solver.Solve(RandomFormulas.Uniform(8000, 36_000, 3, 1), options, cancellation: Token);
        Assert.Equal(StopReason.TickLimit, result.Reason);
        Assert.InRange(result.Ticks, 300_000, 5_000_000);
    }

    [Fact]
    public void Seeds_and_shards_have_tries_of_their_own()
    {
        var (formula, options) = (SmallFormulas.Uniform(1, 40, 60), Options("schoening", null));
        var models = Enumerable.Range(0, 8).Select(run =>
        {
            using var search =
                Solver.Start(formula, options with { Seed = run / 4, Shards = 4 }, new() { Shard = run % 4 }, Token);
            search.Advance(long.MaxValue, Token);
            return string.Join(' ', search.Result!.Model!);
        });
        Assert.Equal(8, models.Distinct().Count());
        Assert.Equal(
            Runs.Sharded(formula, options with { Shards = 3 }, 1),
            Runs.Sharded(formula, options with { Shards = 3 }, 1 << 20));
    }

    [Fact]
    public void Setting_tau_chooses_its_heuristic() =>
        Assert.Equal("tau", Solver.Check(Options("ppsz", null) with { Tau = 3 }).Heuristic);

    [Theory]
    [InlineData("ppz", null, "heuristic", "unit")]
    [InlineData("ppsz", "unit", "tau", "3")]
    [InlineData("ppsz", null, "proof", "true")]
    [InlineData("unique", null, "seed", "1")]
    [InlineData("schoening", null, "resolvents", "5")]
    [InlineData("general-literal", null, "leadShare", "0.5")]
    [InlineData("comb", null, "samples", "100")]
    public void An_option_that_does_not_apply_is_refused_by_name(
        string algorithm, string? heuristic, string option, string value)
    {
        var refusal =
            Assert.Throws<OptionException>(() => Solver.Check(Options(algorithm, heuristic).With(option, value)));
        Assert.StartsWith($"{option} does not apply to", refusal.Message);
    }

    private static SolveOptions Options(string algorithm, string? heuristic) =>
        new() { Algorithm = algorithm, Heuristic = heuristic };

    private static TheoryData<string, string?> Of(IEnumerable<AlgorithmInfo> algorithms) =>
        [.. algorithms.SelectMany(algorithm =>
            algorithm.Heuristics.DefaultIfEmpty().Select(heuristic => (algorithm.Name, heuristic)))];
}
