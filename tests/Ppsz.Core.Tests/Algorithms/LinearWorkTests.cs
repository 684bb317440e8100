using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>Easy formulas whose shape invites work that is quadratic in their size.</summary>
public sealed class LinearWorkTests
{
    private static readonly string[] ShapeNames = ["ladder", "pairwise", "chain", "long clause", "two long clauses"];

    public static TheoryData<string> Shapes => [.. ShapeNames];

    public static TheoryData<string> Rows => [.. EveryRow.Algorithms, .. EveryRow.Analyses];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void General_solves_it_in_linear_ticks(string shape) =>
        AssertLinear(shape, 210_000, formula => TicksToSolve(formula, "general"));

    [Theory]
    [MemberData(nameof(Shapes))]
    public void So_does_the_default(string shape) =>
        AssertLinear(shape, 210_000, formula => TicksToSolve(formula, algorithm: null));

    [Theory]
    [MemberData(nameof(Shapes))]
    public void So_does_the_sparse_lookahead_alone(string shape) => AssertLinear(shape, 50_000, formula =>
    {
        var lookahead = new SparseLookahead(ClauseSet.From(formula, Token), probes: true, null, Token);
        lookahead.Reset(default, default);
        var tree = new SearchTree();
        for (tree.Begin([], SearchTree.NoCutoff); lookahead.Expand(tree, Token) is null;)
        {
            Assert.InRange(lookahead.Ticks, 0, 2000L * formula.LiteralCount);
        }

        return lookahead.Ticks;
    });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Setting_every_variable_once_takes_linear_work(string shape) => AssertLinear(shape, 20_000, formula =>
    {
        var (clauses, meter) = (ClauseSet.From(formula, Token), new Meter());
        var (scalar, lanes) = (new PartialAssignment(clauses, meter), new LaneDecoder(clauses, "probe", meter));
        scalar.Reset([]);
        lanes.Start();
        for (var variable = 0; variable < clauses.VariableCount; variable++)
        {
            Assert.True(!scalar.IsFree(variable) || scalar.Propagate(Lit.Of(variable, false)));
            lanes.Assign(variable, default);
        }

        Assert.NotEqual(default, lanes.Alive);
        return meter.Ticks;
    });

    /// <summary>
    /// A limit of either kind can act only between two pieces of work, so no piece may be more than linear.
    /// </summary>
    [Theory]
    [MemberData(nameof(Rows))]
    public void Every_search_stops_soon_after_its_limit(string query)
    {
        var options = EveryRow.Options(query) with { TickLimit = 500_000 };
        var most = options.Analysis is { } name ? Core.Analysis.AnalysisTable.Find(name).MaxVariables : int.MaxValue;

        // The tree analyses refuse a clause of more than 4,097 literals.
        var literals = Math.Min(options.Variable is null ? 30_000 : 8000, most);
        foreach (var shape in ShapeNames)
        {
            var formula = Make(shape, literals);
            var ticks = Solver.Solve(formula, options, cancellation: Token).Ticks;
            Assert.True(ticks < 15_000_000, $"{shape}: {ticks}");
        }
    }

    private static long TicksToSolve(Formula formula, string? algorithm)
    {
        var options = new SolveOptions { Algorithm = algorithm, TickLimit = 2000L * formula.LiteralCount };
        var result = Solver.Solve(formula, options, cancellation: Token);
        Assert.Equal(Verdict.Satisfiable, result.Verdict);
        return result.Ticks;
    }

    /// <summary>Quadratic work would take twice as much for each literal at twice the size.</summary>
    private static void AssertLinear(string shape, int literals, Func<Formula, long> work)
    {
        var (small, large) = (Make(shape, literals), Make(shape, 2 * literals));
        var growth = (double)work(large) / large.LiteralCount / ((double)work(small) / small.LiteralCount);
        Assert.InRange(growth, 0.1, 1.4);
    }

    /// <summary>A satisfiable formula with about so many literals.</summary>
    private static Formula Make(string shape, int literals)
    {
        var n = shape switch { "ladder" => literals / 7, "pairwise" => (int)Math.Sqrt(literals), _ => literals / 2 };
        var (all, allButLast) = (Enumerable.Range(1, n), Enumerable.Range(1, Math.Max(0, n - 1)));
        IEnumerable<IEnumerable<int>> clauses = shape switch
        {
            "ladder" =>
                [all,
                    .. allButLast.SelectMany(i => new int[][] { [-i, n + i], [-n - i, n + i + 1], [-i - 1, -n - i] })],
            "pairwise" => [all, .. from a in all from b in Enumerable.Range(1, a - 1) select new[] { -a, -b }],
            "chain" => [.. allButLast.Reverse().Select(i => new[] { -i, i + 1 }), [1]],
            "long clause" => [all, .. allButLast.Select(i => new[] { -i })],
            _ => [all, all.Select(i => -i)],
        };
        return Formula.FromClauses(clauses);
    }
}
