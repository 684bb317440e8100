using System.Text.Json;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Structure;
using Ppsz.Core.Tests.Support;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Tests.Structure;

/// <summary>
/// Counting, parity and symmetry together, against brute force. The searches answer a small formula before any
/// reasoning does, so some get a hard part without a model, which holds only if variable 1 is true. For brute force
/// that part is the unit clause -1.
/// </summary>
public sealed class ReasoningTests
{
    private const int Guard = 1;
    private const int IntervalDivisor = 100;

    // Far too few for the searches to refute a hard part.
    private static readonly SolveOptions Limited = new() { TickLimit = 400_000_000 };

    private static readonly Dictionary<string, Formula> HardParts = new()
    {
        ["cardinality"] = new Roster("subsets", People: 24, Most: 1, Shifts: 25) { Team = 8 }.ToFormula(),
        ["parity"] = XorFormula.Tseitin(nodes: 60, degree: 4, satisfiable: false).Shuffled(),
        ["symmetry"] = SymmetricFormulas.Clique(nodes: 10, size: 8, colours: 7),
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_question_about_a_small_formula_gets_the_answer_of_brute_force()
    {
        TransformationInfo[] kinds = [CardinalityReasoning.Info, ParityReasoning.Info, SymmetryBreaking.Info];
        var found = new int[kinds.Length];
        for (var seed = 0; seed < 90; seed++)
        {
            var (formula, assumed) = (Small(seed), Assumptions(seed));
            var options = Limited with { Assume = assumed };
            AssertVerdict(formula, formula, options with { Algorithm = "portfolio" }, seed);
            AssertSolutions(formula, formula, options, seed);
            AssertCount(formula, options, seed);
            AssertCore(formula, options, seed);
            AssertQueries(formula, options, seed);

            var clauses = ClauseSet.From(formula.Assuming(assumed), Token);
            foreach (var (kind, info) in kinds.Index())
            {
                var reasoning = (Reasoning)info.Create(clauses, null);
                reasoning.Advance(long.MaxValue, Token);
                Assert.True(reasoning.Result is not null || !BruteForce.Solutions(formula.Assuming(assumed)).Any());
                found[kind] += reasoning.Explanation is not null || reasoning.Implied.Count > 0 ? 1 : 0;
            }
        }

        Assert.True(found.Min() >= 5, string.Join(' ', found));
    }

    [Theory]
    [InlineData("cardinality")]
    [InlineData("parity")]
    [InlineData("symmetry")]
    public void A_verdict_and_its_failed_assumptions_are_right_when_only_reasoning_can_answer(string kind)
    {
        foreach (var (seed, small) in Open().Take(3))
        {
            var options = Limited with { Assume = [Guard, .. Assumptions(seed)] };
            var result = AssertVerdict(WithHardPart(small, kind), small.Assuming([-Guard]), options, seed);
            Assert.Equal(kind, result.FoundBy?.Lane);
            Assert.StartsWith("Under the assumptions: ", result.FoundBy?.Explanation);
        }
    }

    [Theory]
    [InlineData("cardinality")]
    [InlineData("parity")]
    public void A_list_a_backbone_and_a_core_are_right_when_only_reasoning_can_answer(string kind)
    {
        foreach (var (seed, small) in Open().Take(2))
        {
            var (formula, options) = (WithHardPart(small, kind), Limited with { Assume = Assumptions(seed) });
            AssertSolutions(formula, small.Assuming([-Guard]), options, seed);

            // That leaves the time to find a core, but not to make it minimal.
            var result = Solve(formula, new() { Analysis = "core", Assume = [Guard], TickLimit = 80_000_000 }, seed);
            var core = formula.Select(result.Analysis!.Value.Integers("clauses").Select(number => number - 1));
            var again = Runs.Straight(core.Assuming([Guard]), Limited with { Proof = true });
            Verdicts.AssertCertified(Verdict.Unsatisfiable, core.Assuming([Guard]), again);
        }
    }

    /// <summary>One or two of the three kinds, on the same variables.</summary>
    private static Formula Small(int seed)
    {
        var roster = new Roster("subsets", People: 3, Most: 1, Shifts: 3 + (seed / 6 % 2)) { Gaps = seed / 60 };
        Formula[] kinds = [roster.ToFormula(seed), XorFormula.Small(seed), SymmetricFormulas.Small(seed)];
        return Formula.FromClauses(kinds.Concat(kinds).Skip(seed % 3).Take(1 + (seed / 3 % 2)).SelectMany(ClausesOf));
    }

    private static int[] Assumptions(int seed) => [.. new[] { seed % 5 < 2 ? 2 : -2, -3 }.Take(seed / 2 % 3)];

    /// <summary>Small formulas that leave the guard open, one for each way to run.</summary>
    private static IEnumerable<(int Seed, Formula Small)> Open() =>
        from way in Enumerable.Range(0, 3)
        let seed = Enumerable.Range(0, 1000).First(seed => seed % 4 == way && new[] { Guard, -Guard }.All(
            guard => BruteForce.Solutions(Small(seed).Assuming([guard, .. Assumptions(seed)])).Any()))
        select (seed, Small(seed));

    private static IEnumerable<int[]> ClausesOf(Formula formula) =>
        Enumerable.Range(0, formula.ClauseCount).Select(clause => formula[clause].ToArray());

    /// <summary>Without the guard the hard part's variables are false, so they add no models.</summary>
    private static Formula WithHardPart(Formula small, string kind)
    {
        var (hard, shift) = (HardParts[kind], small.VariableCount);
        return Formula.FromClauses(
        [
            .. ClausesOf(small),
            .. ClausesOf(hard).Select(int[] (clause) => [-Guard, .. clause.Select(x => x + (Math.Sign(x) * shift))]),
            .. Enumerable.Range(shift + 1, hard.VariableCount).Select(int[] (variable) => [Guard, -variable]),
        ]);
    }

    /// <summary>In turn straight, with restores, and in shards, which an analysis does not have.</summary>
    private static Run RunOf(Formula formula, SolveOptions options, int seed) => (seed % 4) switch
    {
        1 => Runs.Restored(formula, options, formula.VariableCount > 20 ? 30_000_000 : 1, IntervalDivisor),
        2 when options.Analysis is null && formula.Queries.Count == 0 =>
            Runs.Sharded(formula, options with { Shards = 2 }, 1000, IntervalDivisor),
        _ => Runs.Straight(formula, options, intervalDivisor: IntervalDivisor),
    };

    private static SolveResult Solve(Formula formula, SolveOptions options, int seed) =>
        RunOf(formula, options, seed).Result;

    private static SolveResult AssertVerdict(Formula formula, Formula oracle, SolveOptions options, int seed)
    {
        var run = RunOf(formula, options with { ProofFormat = ProofFormats.Dsr }, seed);
        var expected = BruteForce.VerdictOf(oracle.Assuming(options.Assume!));
        Verdicts.AssertCertified(expected, formula.Assuming(options.Assume!), run, $"seed {seed}");
        Assert.Equal(expected, BruteForce.VerdictOf(oracle.Assuming(run.Result.FailedAssumptions ?? options.Assume!)));
        return run.Result;
    }

    private static void AssertSolutions(Formula formula, Formula oracle, SolveOptions options, int seed)
    {
        var rest = Enumerable.Range(oracle.VariableCount + 1, formula.VariableCount - oracle.VariableCount);
        var expected = Reports.Solutions(oracle.Assuming(options.Assume!))
            .ConvertAll(solution => solution.Concat(rest.Select(variable => -variable)));
        var list = Report(formula, options with { Analysis = "solutions", Limit = 0 }, seed);
        Assert.False(list.Flag("lowerBound"), $"seed {seed}");
        Assert.Equal(Lines(expected), Lines(list.Items("solutions").Select(Reports.Integers)));
        if (expected.Count > 0)
        {
            var backbone = Report(formula, options with { Analysis = "backbone" }, seed);
            Assert.Equal(expected.Aggregate(Enumerable.Intersect), backbone.Integers("frozen"));
        }

        static IEnumerable<string> Lines(IEnumerable<IEnumerable<int>> solutions) =>
            solutions.Select(solution => string.Join(' ', solution)).Order(StringComparer.Ordinal);
    }

    private static void AssertCount(Formula formula, SolveOptions options, int seed) => Assert.Equal(
        $"{BruteForce.Solutions(formula.Assuming(options.Assume!)).Count()}",
        Report(formula, options with { Analysis = "count" }, seed).Text("count"));

    private static void AssertCore(Formula formula, SolveOptions options, int seed)
    {
        var result = Solve(formula, options with { Analysis = "core" }, seed);
        Assert.Equal(BruteForce.VerdictOf(formula.Assuming(options.Assume!)), result.Verdict);
        if (result.Analysis?.Integers("clauses") is { } numbers)
        {
            var core = formula.Select(numbers.Select(number => number - 1));
            Assert.Empty(BruteForce.Solutions(core.Assuming(result.FailedAssumptions ?? [])));
        }
    }

    private static void AssertQueries(Formula formula, SolveOptions options, int seed)
    {
        int[] literals = [1, -1, 4, -4];
        var lines = Texts.Of(formula).Split('\n')[1..].Concat(literals.Select(literal => $"a {literal} 0"));
        var answers = Solve(Texts.Read(string.Join('\n', ["p inccnf", .. lines])).Formula, options, seed).Queries!;
        Assert.Equal(
            literals.Select(literal => BruteForce.VerdictOf(formula.Assuming([literal, .. options.Assume!]))),
            answers.Select(answer => answer.Verdict));
    }

    private static JsonElement Report(Formula formula, SolveOptions options, int seed) =>
        Solve(formula, options, seed).Analysis!.Value;
}
