using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Structure;
using Ppsz.Core.Tests.Proofs;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Structure;

public class ParityTests
{
    private static readonly SolveOptions Proving = new() { Proof = true, TickLimit = 500_000_000, Symmetry = false };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Small_formulas_get_the_verdict_of_brute_force_and_only_clauses_that_they_imply()
    {
        var (refuted, satisfied) = (0, 0);
        for (var seed = 0; seed < 600; seed++)
        {
            var formula = XorFormula.Small(seed);
            var (reasoning, proof) = Reason(formula);
            var (clauses, solutions) = (ClauseSet.From(formula, Token), BruteForce.Solutions(formula).ToList());
            Assert.Equal(reasoning.Result is null, Reason(formula, proves: false).Reasoning.Result is null);
            Assert.All(reasoning.Implied, clause => Assert.All(solutions, bits =>
                Assert.True(BruteForce.Satisfies(bits, Array.ConvertAll(clause, clauses.ToDimacs)), $"{seed}")));
            if (reasoning.Result is null)
            {
                refuted++;
                Assert.Empty(solutions);
                Verdicts.AssertRefutes(proof, formula, $"{seed}");
                Assert.True(PlainLrat.Refutes(formula, LratOf(formula, proof)), $"{seed}");
            }
            else if (reasoning.Model is { } model)
            {
                satisfied++;
                Assert.True(clauses.IsSatisfiedBy(model), $"{seed}");
            }
        }

        Assert.True(refuted > 80 && satisfied > 80, $"{refuted} refuted, {satisfied} satisfied");
    }

    [Theory]
    [InlineData(3, 640)]
    [InlineData(5, 240)]
    [InlineData(10, 80)]
    public void Constraints_are_found_however_they_are_cut(int cut, int pieces)
    {
        var formula = XorFormula.Tseitin(80, degree: 10, satisfiable: false, cut).Shuffled();
        Assert.StartsWith($"{pieces} XOR constraints add up to 0 = 1", Reason(formula, false).Reasoning.Explanation);
    }

    [Fact]
    public void Shorter_clauses_units_equivalences_and_strangers_do_not_hide_them()
    {
        var graph = XorFormula.Tseitin(60, degree: 4, satisfiable: false);
        var (off, twin, edge) = (graph.NewVariable(), graph.NewVariable(), graph.Clauses[^1][0]);
        (graph.Clauses[0], graph.Clauses[20]) = (graph.Clauses[0][1..], [.. graph.Clauses[20], off]);
        graph.Clauses.TakeLast(8).ToList().ForEach(clause => clause[0] = Math.Sign(clause[0]) * twin);
        graph.Add([Math.Abs(edge), twin], isOdd: false);
        graph.Clauses.Add([-off]);
        graph.AddClauses(20, width: 3);
        var formula = graph.Shuffled();
        var (reasoning, proof) = Reason(formula);
        Assert.StartsWith("61 XOR constraints add up to 0 = 1", reasoning.Explanation);
        Verdicts.AssertRefutes(proof, formula, "");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Equations_that_fill_in_are_solved_too(bool satisfiable)
    {
        const int Variables = 1100;
        var system = new XorFormula(Variables, seed: 1);
        for (var row = 0; row < Variables + 30; row++)
        {
            var terms = system.Draw(6, Variables);
            system.Add(terms, int.IsOddInteger(terms.Count(term => term % 3 == 0)) != (!satisfiable && row < 40));
        }

        var formula = system.Shuffled();
        var (reasoning, _) = Reason(formula, proves: false);
        Assert.Equal(satisfiable, reasoning.Result is not null);
        Assert.Equal(satisfiable, reasoning.Model is { } model && ClauseSet.From(formula, Token).IsSatisfiedBy(model));
    }

    [Fact]
    public void Without_room_for_a_proof_there_is_no_verdict_and_no_line()
    {
        var clauses = ClauseSet.From(XorFormula.Tseitin(60, degree: 4, satisfiable: false).Shuffled(), Token);
        var log = new ProofLog(clauses.Names, firstNewName: 121, newNameStep: 1 << 20);
        var reasoning = new ParityReasoning(clauses, log);
        reasoning.Advance(long.MaxValue, Token);
        Assert.Equal((true, null, 0), (reasoning.Result is not null, reasoning.Explanation, log.Text.Length));
    }

    [Fact]
    public void Beside_hard_clauses_it_leaves_proven_units_and_equivalences_to_the_learners()
    {
        var mixed = new XorFormula(400, seed: 1);
        mixed.AddClauses(1760, width: 3);
        var (a, b, c) = (mixed.NewVariable(), mixed.NewVariable(), mixed.NewVariable());
        mixed.Add([1, a, b, c], isOdd: true);
        mixed.Add([2, a, b, c], isOdd: false);
        mixed.Add([1, 2, 3], isOdd: false);
        var formula = mixed.Shuffled();
        var (reasoning, proof) = Reason(formula);
        Assert.Equal(
            ["-1 -2", "1 2", "3"],
            reasoning.Implied.Select(clause => string.Join(' ', clause.Select(reasoning.Result!.ToDimacs)))
                .Order(StringComparer.Ordinal));

        // Only with the proof's lemmas does propagation refute these units.
        Verdicts.AssertRefutes(proof + "0\n", formula.Assuming([-3]), "");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_default_proves_it_with_any_threads_restores_shards_and_assumptions(bool isMiter)
    {
        var formula = (isMiter ? XorFormula.Miter(140, false) : XorFormula.Tseitin(80, 4, false)).Shuffled();
        var run = Runs.Straight(formula, Proving);
        Assert.Equal("parity", run.Result.FoundBy?.Lane);
        Assert.Contains(isMiter ? "fix 8 of the variables" : "80 XOR constraints", run.Result.FoundBy?.Explanation);
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula, run);
        Assert.Equal(run, Runs.Straight(formula, Proving, threads: 2));
        Assert.Equal(run, Runs.Restored(formula, Proving, ticks: run.Result.Ticks / 6));

        var options = Proving with { Shards = 2, Assume = [1, -2], TickLimit = 200_000_000 };
        var divided = Runs.Sharded(formula, options, ticks: 1 << 22);
        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula.Assuming([1, -2]), divided);
    }

    [Fact]
    public void The_twin_of_a_miter_gets_a_model()
    {
        var formula = XorFormula.Miter(300, satisfiable: true).Shuffled();
        Assert.True(ClauseSet.From(formula, Token).IsSatisfiedBy(Reason(formula).Reasoning.Model));
    }

    [Fact]
    public void The_option_turns_it_off()
    {
        var formula = XorFormula.Tseitin(80, degree: 4, satisfiable: false).Shuffled();
        var options = new SolveOptions { TickLimit = 30_000_000, Symmetry = false };
        Assert.Equal(Verdict.Unsatisfiable, Runs.Straight(formula, options).Result.Verdict);
        Assert.Equal(Verdict.Unknown, Runs.Straight(formula, options with { Parity = false }).Result.Verdict);
    }

    [Fact]
    public void A_wrong_sum_does_not_pass_the_check()
    {
        var effort = new Effort { PauseAt = long.MaxValue };
        var finder = new XorFinder(ClauseSet.From(XorFormula.Tseitin(9, 4, true).Shuffled(), Token), effort);
        Assert.Empty(finder.Run());
        var sums = new XorSums(finder, effort);
        var sum = sums.Add(finder.Found[0], finder.Found[1]);
        Assert.Empty(sums.Check([sum]));
        Assert.Throws<InvalidOperationException>(() => sums.Check([sum with { IsOdd = !sum.IsOdd }]).Count());

        finder.Found[0] = finder.Found[0] with { IsOdd = !finder.Found[0].IsOdd };
        Assert.Throws<InvalidOperationException>(() => sums.Check([finder.Found[0]]).Count());
    }

    private static (Reasoning Reasoning, string Proof) Reason(Formula formula, bool proves = true)
    {
        var clauses = ClauseSet.From(formula, Token);
        var log = new ProofLog(clauses.Names, formula.VariableCount + 1);
        var reasoning = new ParityReasoning(clauses, proves ? log : null);
        reasoning.Advance(long.MaxValue, Token);
        return (reasoning, Encoding.ASCII.GetString(log.Text));
    }

    private static List<LratStep> LratOf(Formula formula, string drat)
    {
        using var lrat = new MemoryStream();
        using var text = new MemoryStream(Encoding.ASCII.GetBytes(drat));
        ProofConverter.WriteLrat(formula, new(), text, lrat, cancellation: Token);
        return PlainLrat.Parse(lrat.ToArray());
    }
}
