using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

public sealed class ProjectionTests
{
    private const string Clauses = "p cnf 6 2\n1 2 0\n3 4 5 0\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(2000)]
    public void The_count_and_the_list_are_those_of_brute_force(int intervalDivisor)
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var formula = seed % 2 == 0 ? SmallFormulas.Mixed(seed, 9) : SmallFormulas.Uniform(seed, 10, seed % 45);
            var mask = SplitMix.For(seed, 5).Next() | 1;
            int[] shown =
                [.. Enumerable.Range(1, formula.VariableCount).Where(name => ((mask >> (name - 1)) & 1) == 1)];
            var expected = Reports.Solutions(formula)
                .Select(solution =>
                    string.Join(' ', shown.Select(name => solution[name - 1]))).Distinct().Order().ToList();
            var options = new SolveOptions { Analysis = "solutions", Limit = 0, Project = [.. shown.Reverse(), 1] };
            var list = Runs.Straight(formula, options, intervalDivisor: intervalDivisor).Result.Analysis!.Value;
            Assert.Equal(expected, list.Items("solutions").Select(row => string.Join(' ', row.Integers())).Order());
            var counted = Reports.Of(formula, options with { Analysis = "count", Limit = null });
            foreach (var report in new[] { list, counted })
            {
                Assert.Equal(($"{expected.Count}", false), (report.Text("count"), report.Flag("lowerBound")));
                Assert.Equal(shown, report.Integers("projection"));
            }
        }
    }

    [Theory]
    [InlineData("", "count", "42", null)]
    [InlineData("c ind 1 2 0", "count", "3", null)]
    [InlineData("c t pmc\nc p show 1 2 0", "solutions", "3", null)]
    [InlineData("c p show 0", "count", "1", null)]
    [InlineData("c p show 0", "solutions", "1", null)]
    [InlineData("c ind 1 2 0", "count&assume=-1", "1", null)]
    [InlineData("c ind 1 9 0", "count&project=6", "2", "project replaces the file's projection")]
    [InlineData("c ind 1 2 0", "isolate", "42", "counts on all variables")]
    [InlineData("c t pmc", "count", "42", "has no 'c p show' line")]
    [InlineData("c t wmc\nc p weight 1 0.3 0\nc p weight -1 0.7 0", "count", "42", "weights")]
    [InlineData("c weights 0.5 0.5", "solutions", "42", "weights")]
    [InlineData("c MUST MULTIPLY BY 2**3", "count", "42", "multiplied")]
    [InlineData("c max 3 literals in a clause", "count", "42", null)]
    [InlineData("c max 1 0\nc ind 3 0", "count", "2", "highest count")]
    public void What_a_file_says_about_its_count_is_used_or_warned_of(
        string comments, string analysis, string count, string? warning)
    {
        var formula = Texts.Read($"{comments}\n{Clauses}").Formula;
        var result = Solver.Solve(formula, EveryRow.Options($"analysis={analysis}"), cancellation: Token);
        Assert.Equal(count, result.Analysis!.Value.Text("count"));
        Assert.Equal(warning is null ? 0 : 1, result.Warnings?.Count ?? 0);
        Assert.Contains(warning ?? "", string.Concat(result.Warnings ?? []), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("c ind 1 7 0", "has the variable 7, but the formula has 6")]
    [InlineData("c p show 1 -2 0", "on line 1 has '-2'")]
    [InlineData("c p show 1 0 2 0", "has '2'")]
    [InlineData("c ind 1,2 0", "has '1,2'")]
    [InlineData("c p show x", "has 'x'")]
    public void A_projection_that_cannot_be_read_stops_a_count_and_nothing_else(string comment, string cause)
    {
        var formula = Texts.Read($"{comment}\n{Clauses}").Formula;
        var refusal = Assert.Throws<OptionException>(
            () => Solver.Solve(formula, new() { Analysis = "count" }, cancellation: Token));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(Verdict.Satisfiable, Solver.Solve(formula, cancellation: Token).Verdict);
    }

    [Fact]
    public void A_checkpoint_does_not_load_under_another_projection()
    {
        var (options, text) = (new SolveOptions { Analysis = "solutions", Limit = 0 }, "p cnf 40 0\nc ind 1 2 3 0");
        using var search = Solver.Start(Texts.Read(text).Formula, options, cancellation: Token);
        var other = Texts.Read(text.Replace('3', '4')).Formula;
        Assert.Throws<CheckpointException>(() => Solver.Restore(other, options, search.Save()!, cancellation: Token));
    }

    [Fact]
    public void Every_solution_is_passed_on_once_across_checkpoints_and_the_report_keeps_the_first()
    {
        var formula = Formula.FromClauses([[1, 2], [-1, 3, 18]], 18);
        var (options, seen) = (new SolveOptions { Analysis = "solutions", Limit = 0 }, new List<int>());
        var setup = new SearchSetup
        {
            OnSolution = solution => seen.Add(solution.Where(literal => literal > 0).Sum(name => 1 << (name - 1))),
        };
        byte[] checkpoint;
        using (var first = Solver.Start(formula, options, setup, Token))
        {
            first.Advance(3_000_000, Token);
            checkpoint = first.Save()!;
        }

        Assert.NotEmpty(seen);
        using var search = Solver.Restore(formula, options, checkpoint, setup, Token);
        search.Advance(long.MaxValue, Token);
        var report = search.Result!.Analysis!.Value;
        Assert.Equal(BruteForce.Solutions(formula), seen.Order());
        Assert.Equal((seen.Count, true), (report.Number("listed"), report.Flag("truncated")));
        Assert.Equal(2_000_000 / 18, report.GetProperty("solutions").GetArrayLength());
    }
}
