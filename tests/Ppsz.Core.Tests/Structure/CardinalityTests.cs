using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Structure;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Structure;

public sealed class CardinalityTests
{
    private static readonly Roster Pigeons = new("subsets", People: 12, Most: 1, Shifts: 13) { Team = 12 };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("subsets", 1, 1)]
    [InlineData("subsets", 3, 2)]
    [InlineData("commander", 1, 1)]
    [InlineData("code", 1, 1)]
    [InlineData("counter", 1, 1)]
    [InlineData("counter", 1, 2)]
    [InlineData("counter", 2, 1)]
    [InlineData("counter", 3, 2)]
    [InlineData("totalizer", 1, 1)]
    [InlineData("totalizer", 5, 2)]
    [InlineData("two-way totalizer", 3, 2)]
    public void One_shift_too_many_is_refuted_with_a_proof_in_each_encoding(string encoding, int most, int least)
    {
        var fitting = new Roster(encoding, People: 8, most, Shifts: 8 * most / least, least);
        foreach (var isExact in new[] { false, true })
        {
            var formula = (fitting with { Shifts = fitting.Shifts + 1, IsExact = isExact }).ToFormula();
            Assert.NotNull(Count(formula, withProof: false).Explanation);
            Verdicts.AssertRefutes(Count(formula).Proof, formula, $"exact: {isExact}");
            Assert.Null(Count((fitting with { IsExact = isExact }).ToFormula(), withProof: false).Explanation);
        }
    }

    [Theory]
    [InlineData(1, 1, 13,
        "13 constraints each need one of these variables, and 12 constraints allow at most one each.")]
    [InlineData(3, 2, 19, "19 constraints each need 2 of these variables, and 12 constraints allow at most 3 each.")]
    public void The_explanation_counts_both_sides_despite_stray_clauses(int most, int least, int shifts, string said)
    {
        var roster = new Roster("counter", People: 12, most, shifts, least) { Team = 8, Strays = 6 };
        Assert.Equal(said, Count(roster.ToFormula(), withProof: false).Explanation);
    }

    [Fact]
    public void A_clique_with_more_nodes_than_colours_is_found_in_a_large_graph()
    {
        var (formula, _) = StructuredFormulas.Make("colouring", 300, satisfiable: false);
        var (explanation, proof) = Count(formula);
        Assert.StartsWith("5 constraints each need one", explanation);
        Verdicts.AssertRefutes(proof, formula, "");
    }

    [Fact]
    public void A_damaged_encoding_is_refuted_only_if_it_has_no_model()
    {
        string[] encodings = ["subsets", "counter", "totalizer", "two-way totalizer"];
        var (refuted, satisfiable) = (0, 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var random = SplitMix.For(seed, 1);
            var (people, most, least) = (3 + random.Below(2), 1 + random.Below(3), 1 + random.Below(2));
            var formula = new Roster(encodings[seed % 4], people, most, (people * most / least) + 1, least)
            {
                Team = 3 + random.Below(2),
                IsExact = random.NextBool(),
                Strays = random.Below(3),
                Gaps = random.Below(4),
            }.ToFormula(seed);
            if (Count(formula, withProof: false).Explanation is null)
            {
                satisfiable += Solver.Solve(formula, cancellation: Token).Verdict == Verdict.Satisfiable ? 1 : 0;
            }
            else
            {
                refuted++;
                Verdicts.AssertRefutes(Count(formula).Proof, formula, $"seed {seed}");
            }
        }

        Assert.True(refuted > 60 && satisfiable > 60, $"{refuted} refuted, {satisfiable} satisfiable");
    }

    [Fact]
    public void Pauses_make_no_difference()
    {
        var formula = new Roster("totalizer", People: 6, Most: 3, Shifts: 10, Least: 2).ToFormula();
        Assert.Equal(Count(formula), Count(formula, piece: 1));
    }

    [Fact]
    public void Without_room_for_a_proof_there_is_no_verdict()
    {
        var formula = new Roster("subsets", People: 400, Most: 1, Shifts: 401).ToFormula();
        Assert.NotNull(Count(formula, withProof: false).Explanation);
        Assert.Equal((null, ""), Count(formula));
    }

    [Fact]
    public void The_default_answers_by_counting_with_assumptions_shards_and_restores()
    {
        // One person is away, and only the assumption says so.
        var roster = (Pigeons with { People = 13, Team = 13 }).ToFormula();
        var shifts = Enumerable.Range(0, roster.ClauseCount).Select(clause => roster[clause].ToArray()).ToList();
        var duty = shifts.Find(clause => clause.Length > 2)![0];
        var away = roster.VariableCount + 1;
        var duties = shifts.Where(clause => clause.Length == 2 && clause.Contains(-duty)).SelectMany(pair => pair);
        var formula = Formula.FromClauses([.. shifts, .. duties.Distinct().Select(int[] (free) => [-away, free])]);
        var options = new SolveOptions { Assume = [away], Proof = true, Symmetry = false };

        var straight = Runs.Straight(formula, options);
        Assert.Equal(straight, Runs.Restored(formula, options, 4_000_000));
        Assert.All([straight, Runs.Sharded(formula, options with { Shards = 2 }, 100_000)], run =>
        {
            Assert.Equal("cardinality", run.Result.FoundBy?.Lane);
            Assert.Equal([away], run.Result.FailedAssumptions);
            Verdicts.AssertCertified(Verdict.Unsatisfiable, formula.Assuming([away]), run);
        });
    }

    [Theory]
    [InlineData(true, Verdict.Unsatisfiable)]
    [InlineData(false, Verdict.Unknown)]
    public void An_option_turns_it_off(bool isOn, Verdict verdict)
    {
        var options = new SolveOptions { Cardinality = isOn, Symmetry = false, TickLimit = 60_000_000 };
        Assert.Equal(verdict, Solver.Solve(Pigeons.ToFormula(), options, cancellation: Token).Verdict);
    }

    private static (string? Explanation, string Proof) Count(
        Formula formula, bool withProof = true, long piece = 1L << 40)
    {
        var clauses = ClauseSet.From(formula, Token);
        var log = withProof ? new ProofLog(clauses.Names, formula.VariableCount + 1) : null;
        var reasoning = new CardinalityReasoning(clauses, log);
        while (!reasoning.IsDone)
        {
            reasoning.Advance(reasoning.Ticks + piece, Token);
        }

        Assert.Equal(reasoning.Result is null, reasoning.Explanation is not null);
        return (reasoning.Explanation, log is null ? "" : Encoding.ASCII.GetString(log.Text));
    }
}
