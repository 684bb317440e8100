using System.Text.Json;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Studies;

public sealed class TreeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_frozen_tree_has_all_six_properties_of_Definition_3_5(int depth) => Assert.All(Trees(depth), tree =>
    {
        var (formula, solution, literal, root) = tree;
        var (paths, tau) = (Paths(root).ToList(), (int)Math.Pow(3, depth));
        var vertices = paths.SelectMany(path => path).ToList();
        Assert.Equal(literal, LiteralOf(root));
        Assert.All(vertices, vertex => Assert.Contains(LiteralOf(vertex), solution.Append(0)));
        Assert.All(vertices, vertex => Assert.InRange(vertex.Items("children").Length, 0, 2));
        Assert.All(paths, path => Assert.Distinct(path.Select(LiteralOf).Where(label => label != 0)));
        Assert.All(paths, path => Assert.Equal(depth + 1, path.Length));
        Assert.InRange(vertices.Select(LiteralOf).Except([0]).Count(), 1, tau);

        // The tree's own clauses are the at most τ that imply the root under any cut.
        var own =
            vertices.Where(vertex => vertex.Items("children").Length > 0).Select(vertex => vertex.Integers("clause"))
            .DistinctBy(clause => string.Join(' ', clause)).ToList();
        Assert.InRange(own.Count, 1, tau);
        Assert.All(
            own,
            clause => Assert.Contains(Enumerable.Range(0, formula.ClauseCount), c => formula[c].SequenceEqual(clause)));
        var witness = Formula.FromClauses(own, formula.VariableCount);
        Assert.All(Cuts(root), cut => Assert.Empty(Reports.Solutions(witness.Assuming([.. cut, -literal]))));
    });

    [Theory]
    [InlineData("unit", 1)]
    [InlineData("probe", 1)]
    [InlineData("probe", 2)]
    [InlineData("tau", 3)]
    public void The_heuristic_forces_the_root_under_every_cut(string heuristic, int depth) =>
        Assert.All(Trees(depth), tree =>
        {
            var clauses = ClauseSet.From(tree.Formula, TestContext.Current.CancellationToken);
            var test = Implication.Named(heuristic, clauses, 7, new Meter());
            foreach (var cut in Cuts(tree.Root))
            {
                var assignment = new PartialAssignment(clauses, new Meter());
                Assert.All(cut.Distinct(), literal => Assert.True(assignment.Add(Of(literal))));
                Assert.Equal(
                    Of(tree.Literal), test.Implied(Of(tree.Literal).Variable, assignment.Values, CancellationToken.None));
            }

            static Lit Of(int literal) => Lit.Of(Math.Abs(literal) - 1, literal > 0);
        });

    [Fact]
    public void The_critical_clause_tree_of_the_papers_example_is_its_Figure_1()
    {
        var options = new SolveOptions { Analysis = "critical-tree", Variable = 1, Solution = [1, 2, 3, 4, 5, 6] };
        var report = Reports.Of(PaperFormulas.CriticalTree(), options);
        Assert.Equal(
            [[1, 2, 4], [1, 3, 5], [1, 3, 6]],
            Paths(report.GetProperty("root")).Select(path => path.Select(LiteralOf).ToArray()));
        Assert.Contains(
            "v0 [label=\"x1\\n(1 -2 -3)\"];\n  v0 -> v1;\n  v1 [label=\"x2\\n(1 2 -4)\"];", report.Text("dot"));
        Assert.Equal(5, report.Text("dot").Split("->").Length - 1);
    }

    [Fact]
    public void A_liquid_variable_has_no_frozen_tree_and_its_critical_tree_ends_at_another_solution()
    {
        var options = new SolveOptions { Analysis = "frozen-tree", Variable = 1, Solution = [1, -2], Depth = 5 };
        var report = Reports.Of(PaperFormulas.Or(), options);
        Assert.False(report.Flag("frozen") || report.TryGetProperty("root", out _));
        var root = Reports.Of(PaperFormulas.Or(), options with { Analysis = "critical-tree" }).GetProperty("root");
        Assert.Equal([1, -2], Assert.Single(Paths(root)).Select(LiteralOf));
    }

    private static IEnumerable<(Formula Formula, IReadOnlyList<int> Solution,
    int Literal,
    JsonElement Root)> Trees(int depth) =>
        from seed in Enumerable.Range(0, 12)
        let planted = RandomFormulas.Unique(7, 11 + seed, 3, seed)
        from literal in planted.Solution
        let options = new SolveOptions { Analysis = "frozen-tree", Variable = Math.Abs(literal), Depth = depth }
        select (planted.Formula, planted.Solution, literal, Reports.Of(planted.Formula, options).GetProperty("root"));

    /// <summary>0 stands for κ.</summary>
    private static int LiteralOf(JsonElement vertex) =>
        vertex.TryGetProperty("literal", out var literal) ? literal.GetInt32() : 0;

    private static IEnumerable<JsonElement[]> Paths(JsonElement vertex) =>
        vertex.Items("children").SelectMany(Paths).DefaultIfEmpty([]).Select(below => below.Prepend(vertex).ToArray());

    /// <summary>The literals of every cut below the vertex.</summary>
    private static IEnumerable<int[]> Cuts(JsonElement vertex) => vertex.Items("children") is { Length: > 0 } children
        ? children
            .Select(child => Cuts(child).Append(LiteralOf(child) is not 0 and var literal ? [literal] : []))
            .Aggregate((left, right) => left.SelectMany(_ => right, (one, other) => one.Concat(other).ToArray()))
        : [];
}
