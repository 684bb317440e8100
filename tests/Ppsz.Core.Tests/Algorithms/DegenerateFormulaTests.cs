using System.Globalization;
using System.Numerics;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Analysis;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Input;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>
/// Every fixture that the reader accepts, and every degenerate shape, through every algorithm and analysis.
/// </summary>
public sealed class DegenerateFormulaTests
{
    private const int HugeWidth = 300;

    private static readonly List<(string Name, Formula Formula, BigInteger Solutions)> Cases =
    [
        .. Shapes().Concat(Fixtures()).Select(each => (each.Name, each.Formula, CountOf(each.Formula))),
        ("one huge clause", Formula.FromClauses([Enumerable.Range(1, HugeWidth)]), (BigInteger.One << HugeWidth) - 1),
    ];

    public static TheoryData<string> Algorithms => [.. EveryRow.Algorithms];

    public static TheoryData<string> Analyses => [.. EveryRow.Analyses];

    [Fact]
    public void The_fixtures_are_among_the_cases() =>
        Assert.Subset(
            Cases.Select(each => each.Name).ToHashSet(), new HashSet<string> { "empty-clause.cnf", "clean.zip" });

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void An_algorithm_gives_the_verdict_of_brute_force_and_proves_it(string query)
    {
        var row = AlgorithmTable.Find(EveryRow.Options(query).Algorithm);
        var options = EveryRow.Options(query) with { Proof = row.Options.Contains("proof") ? true : null };
        foreach (var (name, formula, solutions) in Cases)
        {
            var expected = solutions.IsZero ? Verdict.Unsatisfiable : Verdict.Satisfiable;
            var hasEmptyClause = Enumerable.Range(0, formula.ClauseCount).Any(clause => formula[clause].IsEmpty);

            // Algorithm 3 tries all short bit strings first, and every solution of the huge clause needs a long one.
            var isOutOfReach = row.Name == "unique" && formula.Width == HugeWidth;
            var mustAnswer = (row.Complete || hasEmptyClause || !solutions.IsZero) && !isOutOfReach;
            var run = Runs.Straight(formula, options with { TickLimit = mustAnswer ? 1_000_000_000 : 50_000 });
            if (mustAnswer && (expected == Verdict.Satisfiable || options.Proof is true))
            {
                Verdicts.AssertCertified(expected, formula, run, name);
            }
            else
            {
                Assert.True(
                    run.Result.Verdict == expected || (!mustAnswer && run.Result.Verdict == Verdict.Unknown), name);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Analyses))]
    public void An_analysis_agrees_with_brute_force(string query)
    {
        var row = AnalysisTable.Find(EveryRow.Options(query).Analysis!);
        foreach (var (name, formula, solutions) in Cases)
        {
            var isSampled = row.Options.Contains("samples") && formula.VariableCount > 8;
            var options = EveryRow.Options(query) with { Samples = isSampled ? 10 : null };
            if (formula.VariableCount > row.MaxVariables || options.Variable > formula.VariableCount)
            {
                Assert.Throws<OptionException>(() => Solver.Check(options, formula));
                continue;
            }

            // A single run of Modify may fail, and then says nothing about the formula.
            var result = Runs.Straight(formula, options).Result;
            var isFailedRun = row.Options.Contains("bits") && result.Reason == StopReason.Analyzed;
            var expected = solutions.IsZero ? Verdict.Unsatisfiable : Verdict.Satisfiable;
            Assert.True(isFailedRun || result.Verdict == expected, name);
            Assert.True(result.Model is null || formula.IsSatisfiedBy(result.Model), name);
            if (result.Analysis is { } report && report.TryGetProperty("count", out _))
            {
                var count = BigInteger.Parse(report.Text("count"), CultureInfo.InvariantCulture);
                Assert.True(
                    report.Flag("lowerBound") ? count <= solutions && solutions > 100 : count == solutions, name);
            }

            if (row.Name == "backbone" && !solutions.IsZero)
            {
                var frozen = formula.Width == HugeWidth ? [] : Reports.Solutions(formula)
                    .Aggregate((shared, solution) => [.. shared.Intersect(solution)]);
                Assert.Equal(frozen, result.Analysis!.Value.Integers("frozen"));
            }
        }
    }

    private static BigInteger CountOf(Formula formula) => BruteForce.Solutions(formula).Count();

    private static IEnumerable<(string Name, Formula Formula)> Shapes() =>
    [
        ("nothing at all", Formula.FromClauses([])),
        ("no clauses", Formula.FromClauses([], 3)),
        ("an empty clause and no variables", Formula.FromClauses([[]])),
        ("an empty clause and unused variables", Formula.FromClauses([[]], 2)),
        ("an empty clause first", Formula.FromClauses([[], [1, 2, 3], [-1, 2]])),
        ("empty clauses last", Formula.FromClauses([[1, 2, 3], [-1, -2, 3], [], []])),
        ("one unit", Formula.FromClauses([[-1]])),
        ("opposite units", Formula.FromClauses([[1], [-1]])),
        ("opposite units among other clauses", Formula.FromClauses([[1, 2, 3], [3], [-1, 2], [-3]])),
        ("only tautologies", Formula.FromClauses([[2, -2], [1, 3, -1]])),
        ("a tautology among other clauses", Formula.FromClauses([[1, -1, 2], [-2], [2, 3]])),
        ("repeated literals", Formula.FromClauses([[1, 1, 1], [-1, 2, -1, 2]])),
        ("repeated literals and no solution", Formula.FromClauses([[1, 1], [-1, -1]])),
        ("repeated clauses", Formula.FromClauses([[1, 2], [2, 1], [1, 2], [-1], [-1]])),
        ("repeated clauses and no solution",
            Formula.FromClauses([[1, 2], [1, 2], [-1, 2], [1, -2], [-1, -2], [-2, -1]])),
        ("unused variables", Formula.FromClauses([[2, -5], [5]], 7)),
        ("unused variables and no solution", Formula.FromClauses([[2, -5], [5], [-2]], 7)),
        ("a huge clause of one literal", Formula.FromClauses([Enumerable.Repeat(2, HugeWidth + 1)])),
    ];

    private static List<(string Name, Formula Formula)> Fixtures()
    {
        List<(string, Formula)> accepted = [];
        foreach (var name in typeof(Inputs).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            try
            {
                accepted.Add(
                    (name, Inputs.Read(Inputs.Fixture(name), new DimacsOptions { Lenient = true }, 4096).Formula));
            }
            catch (DimacsException)
            {
                // The reader's own tests check which fixtures it refuses.
            }
        }

        return accepted;
    }
}
