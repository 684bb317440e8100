using System.Text.Json;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>Teams of learners on cubes. All intervals are made so short that small formulas get that far.</summary>
public sealed class CubeAndConquerTests
{
    private const int IntervalDivisor = 20_000;

    // The weakest heuristic leaves most of the lead's tree to the learners.
    private static readonly SolveOptions Options =
        new() { Algorithm = "portfolio", Heuristic = "unit", Proof = true, Cardinality = false, Parity = false };

    public static TheoryData<string, int> Formulas => new()
    {
        { "pigeonhole", 7 }, { "colouring", 90 }, { "parity", 18 }, { "miter", 5 }, { "factoring", 11 },
    };

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Any_team_certifies_its_answer_alike_on_any_threads_and_across_restores(string kind, int size)
    {
        foreach (var (learners, satisfiable) in new[] { (1, false), (2, false), (3, true), (5, false), (8, false) })
        {
            var (formula, verdict) = StructuredFormulas.Make(kind, size, satisfiable, seed: learners);
            var options = Options with { Learners = learners };
            var run = Runs.Straight(formula, options, threads: 1, IntervalDivisor);

            Verdicts.AssertCertified(verdict, formula, run, $"{learners} learners");
            Assert.Equal(run, Runs.Straight(formula, options, threads: 3, IntervalDivisor));
            Assert.Equal(run, Runs.Restored(formula, options, ticks: 1, IntervalDivisor));
        }
    }

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Shards_write_one_proof(string kind, int size)
    {
        foreach (var (shards, learners, satisfiable) in new[] { (2, 2, false), (3, 4, false), (2, 1, true) })
        {
            var (formula, verdict) = StructuredFormulas.Make(kind, size, satisfiable, seed: shards);
            var options = Options with { Shards = shards, Learners = learners };
            var run = Runs.Sharded(formula, options, ticks: 1, IntervalDivisor);

            Verdicts.AssertCertified(verdict, formula, run, $"{shards} shards");
        }
    }

    [Fact]
    public void The_learners_of_two_shards_close_the_tree_between_them()
    {
        var (formula, verdict) = StructuredFormulas.Make("miter", 6, satisfiable: false);
        var run = Runs.Sharded(formula, Options with { Shards = 2 }, ticks: 1, intervalDivisor: 100);

        Verdicts.AssertCertified(verdict, formula, run);
        Assert.Null(run.Result.FoundBy?.Shard);
    }

    [Fact]
    public void Closed_cubes_give_an_estimate_that_can_always_be_stored()
    {
        var (formula, _) = StructuredFormulas.Make("miter", 7, satisfiable: false);
        var setup = new SearchSetup { IntervalDivisor = 100 };
        using var search = Solver.Start(
            formula, Options with { Learners = 3, Proof = null }, setup, TestContext.Current.CancellationToken);
        List<SearchProgress> steps = [];
        while (!search.IsFinished)
        {
            search.Advance(1, TestContext.Current.CancellationToken);
            steps.Add(search.Progress);
        }

        Assert.All(steps, step => JsonSerializer.Serialize(step, PpszJson.Default.SearchProgress));
        Assert.Contains(
            steps, step => step is { Explored: > 0, EstimatedTicksLeft: > 0 } && step.ShareOf("cdcl") > 0.6);
    }

    [Fact]
    public void Hasty_teams_agree_with_brute_force()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, 12);
            var options = Options with { Learners = 1 + (seed % 5), Seed = seed, LeadShare = seed % 2 * 0.1 };
            var run = Runs.Straight(formula, options, threads: 1, intervalDivisor: 1_000_000);

            Verdicts.AssertCertified(BruteForce.VerdictOf(formula), formula, run, $"seed {seed}");
        }
    }
}
