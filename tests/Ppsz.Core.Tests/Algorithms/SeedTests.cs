using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public class SeedTests
{
    private static readonly Dictionary<string, SolveOptions> Schedules = new()
    {
        ["pure"] = new() { Algorithm = "general" },
        ["sparse"] = new() { Heuristic = "unit" },
        ["assisted"] = new(),
        ["portfolio"] = new() { Algorithm = "portfolio" },
    };

    public static TheoryData<string> Names => [.. Schedules.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Seeds_reach_every_model_of_a_small_formula(string schedule)
    {
        Assert.Equal(8, ModelsOf(Formula.FromClauses([[3, -3]]), schedule, seeds: 100).Count);
        Assert.Equal(7, ModelsOf(Formula.FromClauses([[1, 2, 3]]), schedule, seeds: 100).Count);
        var exactlyOne = Formula.FromClauses([[1, 2, 3], [-1, -2], [-1, -3], [-2, -3]]);
        Assert.Equal(3, ModelsOf(exactlyOne, schedule, seeds: 100).Count);
    }

    [Fact]
    public void Seeds_reach_models_that_are_far_apart_when_all_variables_are_eliminated()
    {
        var allEqual = Formula.FromClauses(Enumerable.Range(1, 200).Select(v => new[] { -v, (v % 200) + 1 }));
        Assert.Equal(2, ModelsOf(allEqual, "pure", seeds: 12).Count);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_seed_takes_its_own_course_to_its_own_model(string schedule)
    {
        var formula = SmallFormulas.Uniform(1, 150, 570);
        var ticks = Enumerable.Range(0, 8)
            .Select(seed => Runs.Straight(formula, Schedules[schedule] with { Seed = seed }).Result.Ticks);
        Assert.InRange(ticks.Distinct().Count(), 5, 8);
        Assert.Equal(8, ModelsOf(formula, schedule, seeds: 8).Count);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_seed_agrees_with_brute_force(string schedule)
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var formula = SmallFormulas.Mixed(seed);
            var run = Runs.Straight(formula, Schedules[schedule] with { Seed = seed, Proof = true });
            Verdicts.AssertCertified(BruteForce.VerdictOf(formula), formula, run, $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_seed_ends_the_same_however_it_is_run(string schedule)
    {
        foreach (var (clauses, verdict) in new[] { (590, Verdict.Satisfiable), (700, Verdict.Unsatisfiable) })
        {
            var formula = SmallFormulas.Uniform(1, 150, clauses);
            var options = Schedules[schedule] with { Seed = -5, Proof = true };
            var run = Runs.Straight(formula, options);
            Verdicts.AssertCertified(verdict, formula, run);
            Assert.Equal(run, Runs.Straight(formula, options, threads: 3));
            Assert.Equal(run, Runs.Restored(formula, options, ticks: 1));
        }
    }

    [Theory]
    [InlineData("pure", 2, 5, 50, 1250)]
    [InlineData("sparse", 3, 4, 68, 780)]
    public void Shards_with_a_seed_divide_one_tree(string schedule, int shards, int width, int variables, int clauses)
    {
        var formula = SmallFormulas.Uniform(0, variables, clauses, width);
        var run = Runs.Sharded(formula, Schedules[schedule] with { Seed = 7, Shards = shards, Proof = true }, 100_000);
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula, run);
        Assert.Null(run.Result.FoundBy!.Shard);
    }

    [Fact]
    public void A_seed_does_not_reach_the_instances()
    {
        var (formula, options) = (SmallFormulas.Uniform(1, 60, 230), new SolveOptions { LeadShare = 0 });
        var plain = Runs.Straight(formula, options).Result;
        for (var seed = 0; seed < 4; seed++)
        {
            var seeded = Runs.Straight(formula, options with { Seed = seed }).Result;
            Assert.Equal((plain.Ticks, plain.FoundBy), (seeded.Ticks, seeded.FoundBy));
        }
    }

    private static HashSet<string> ModelsOf(Formula formula, string schedule, int seeds) =>
    [
        .. Enumerable.Range(0, seeds).Select(seed =>
        {
            var run = Runs.Straight(formula, Schedules[schedule] with { Seed = seed });
            Verdicts.AssertCertified(Verdict.Satisfiable, formula, run, $"seed {seed}");
            return string.Join(' ', run.Result.Model!);
        }),
    ];
}
