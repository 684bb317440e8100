using System.Globalization;
using System.Numerics;
using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

public sealed class SolutionSpaceTests
{
    private static readonly SolveOptions Count = new() { Analysis = "count" };

    [Fact]
    public void The_count_and_the_list_are_those_of_brute_force()
    {
        for (var seed = 0; seed < 600; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, 8);
            var (expected, result) = (Reports.Solutions(formula), Runs.Straight(formula, Count).Result);
            Assert.Equal(BruteForce.VerdictOf(formula), result.Verdict);
            Assert.Equal(
                ($"{expected.Count}", false),
                (result.Analysis!.Value.Text("count"), result.Analysis.Value.Flag("lowerBound")));

            var list = Reports.Of(formula, new SolveOptions { Analysis = "solutions", Limit = 6 });
            var listed = Array.ConvertAll(list.Items("solutions"), Reports.Integers);
            Assert.Equal(Math.Min(6, expected.Count), listed.DistinctBy(solution => string.Join(' ', solution)).Count());
            Assert.All(listed, solution => Assert.True(formula.IsSatisfiedBy(solution)));
            Assert.Equal(expected.Count > 6, list.Flag("lowerBound"));
        }
    }

    [Fact]
    public void Variables_in_no_clause_count_and_assumptions_hold()
    {
        var formula = Formula.FromClauses([[3, 70], [5, -5]], 100);
        Assert.Equal($"{3 * BigInteger.Pow(2, 98)}", Reports.Of(formula, Count).Text("count"));
        Assert.Equal(97, Reports.Of(formula, Count with { Assume = [-3, 9] }).Number("log2"));
    }

    [Fact]
    public void A_count_cut_short_is_a_lower_bound_and_can_go_on()
    {
        var formula = SmallFormulas.Uniform(1, 45, 110);
        var (whole, cut) =
            (Runs.Straight(formula, Count), Runs.Straight(formula, Count with { TickLimit = 500_000 }).Result);
        Assert.Equal(StopReason.TickLimit, cut.Reason);
        Assert.True(cut.Analysis!.Value.Flag("lowerBound"));
        Assert.InRange(CountOf(cut), 1, CountOf(whole.Result) - 1);
        Assert.Equal(whole, Runs.Restored(formula, Count, 1));

        static long CountOf(SolveResult result) =>
            long.Parse(result.Analysis!.Value.Text("count"), CultureInfo.InvariantCulture);
    }

    [Fact]
    public void A_count_that_its_host_stops_is_a_lower_bound()
    {
        var result = Runs.Straight(SmallFormulas.Uniform(1, 300, 600), Count with { TimeLimit = 0.3 }).Result;
        Assert.Equal(StopReason.TimeLimit, result.Reason);
        Assert.True(result.Ticks == 0 || result.Analysis!.Value.Flag("lowerBound"));
    }

    [Fact]
    public void The_backbone_is_what_all_solutions_share() => Assert.All(Reports.Satisfiable(300, 8), formula =>
    {
        var shared = Reports.Solutions(formula).Aggregate((left, next) => [.. left.Intersect(next)]);
        var report = Reports.Of(formula, "backbone");
        Assert.Equal(shared, report.Integers("frozen"));
        Assert.Equal(
            Enumerable.Range(1, formula.VariableCount).Except(shared.Select(Math.Abs)), report.Integers("liquid"));
        Assert.Equal(0, report.Number("undecided"));
    });

    [Fact]
    public void Questions_too_hard_for_backtracking_go_to_the_portfolio_and_survive_checkpoints()
    {
        // The pigeons do not fit, so the escape literal of their clauses is frozen. Backtracking takes 8! leaves.
        const int Holes = 8;
        const int Escape = 1 + (Holes * (Holes + 1));
        int[][] pigeons = [.. Enumerable.Range(1, Escape - 1).Chunk(Holes)];
        var crowding =
            from one in Enumerable.Range(1, Escape - 1)
            from other in Enumerable.Range(1, one - 1)
            where (one - other) % Holes == 0
            select new[] { -one, -other };
        var formula = Formula.FromClauses([.. pigeons.Select(holes => holes.Append(Escape)), .. crowding]);
        var options = new SolveOptions { Analysis = "backbone" };
        var straight = Runs.Straight(formula, options);
        Assert.Equal([Escape], straight.Result.Analysis!.Value.Integers("frozen"));
        Assert.True(straight.Result.Ticks > 2 * Meter.Allowance);
        Assert.Equal(straight, Runs.Restored(formula, options, 1));
        Assert.Equal(straight.Json, Interruptions.Run(formula, options));
    }

    [Fact]
    public void Algorithm_6_leaves_one_solution_with_log_S_literals() =>
        Assert.All(Reports.Satisfiable(300, 8), formula =>
        {
            var result = Runs.Straight(formula, new SolveOptions { Analysis = "isolate" }).Result;
            var (report, logarithm) = (result.Analysis!.Value, Math.Log2(Reports.Solutions(formula).Count));
            Assert.Equal(Math.Ceiling(logarithm), report.Integers("assignment").Length);
            Assert.Equal(result.Model, Assert.Single(Reports.Solutions(formula.Assuming(report.Integers("assignment")))));
            Assert.Equal(logarithm / formula.VariableCount, report.Number("delta"), 1e-12);
            var k = Math.Max(3, formula.Width);
            Assert.Equal(Exponents.GeneralCase(k, report.Number("delta")), report.Number("exponent"));
        });
}
