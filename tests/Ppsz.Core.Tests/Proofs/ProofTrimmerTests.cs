using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Proofs;

public class ProofTrimmerTests
{
    [Fact]
    public void A_right_proof_becomes_strict_lrat_that_uses_just_the_needed_clauses()
    {
        var (refuted, ratLemmas) = (0, 0L);
        for (var seed = 0; seed < 3000; seed++)
        {
            var formula = Untidy(seed);
            var (steps, _, isRefuted) = PlainDrat.RandomProof(formula, seed);
            if (!isRefuted)
            {
                continue;
            }

            var trimmer = Trim(formula, PlainDrat.Text(steps));
            Assert.Equal((seed, null), (seed, trimmer.Failure));
            var lrat = PlainLrat.Parse(LratOf(trimmer));
            Assert.True(PlainLrat.Refutes(formula, lrat), $"seed {seed}");
            Assert.Equal(PlainLrat.Binary(lrat), LratOf(trimmer, isBinary: true));

            var hints = lrat.Where(step => step.Literals is not null).SelectMany(step => step.Hints).Select(Math.Abs);
            Assert.Equal(
                hints.Where(id => id <= formula.ClauseCount).Distinct().Order().Select(id => id - 1),
                trimmer.NeededClauses);
            foreach (var bytes in new[] { PlainLrat.Text(lrat), PlainLrat.Binary(lrat) })
            {
                var check = LratCheckerTests.Check(formula, bytes);
                Assert.Equal((seed, null), (seed, check.Failure));
                Assert.Equal(lrat.Count(step => step.Literals is not null), check.Lemmas);
                ratLemmas += check.RatLemmas;
            }

            refuted++;
        }

        Assert.InRange(refuted, 500, int.MaxValue);
        Assert.InRange(ratLemmas, 50, long.MaxValue);
    }

    [Fact]
    public void Whatever_it_accepts_of_unchecked_lemmas_is_a_refutation()
    {
        var accepted = 0;
        for (var seed = 0; seed < 6000; seed++)
        {
            var (formula, random) = (Untidy(seed), SplitMix.For(seed, 5));
            var lemmas = SmallFormulas.Uniform(seed + 1, variables: 8, clauses: 40, width: 2);
            var steps = Enumerable.Range(0, lemmas.ClauseCount).Select(at => random.Below(5) switch
            {
                0 => new DratStep(true, formula[random.Below(formula.ClauseCount)].ToArray()),
                1 => new DratStep(false, [lemmas[at][0]]),
                _ => new DratStep(false, lemmas[at].ToArray()),
            });
            if (Trim(formula, PlainDrat.Text([.. steps])) is { Failure: null } trimmer)
            {
                var core = Formula.FromClauses(trimmer.NeededClauses.Select(clause => formula[clause].ToArray()));
                Assert.Equal((seed, Verdict.Unsatisfiable), (seed, BruteForce.VerdictOf(core)));
                Assert.True(PlainLrat.Refutes(formula, PlainLrat.Parse(LratOf(trimmer))), $"seed {seed}");
                accepted++;
            }
        }

        Assert.InRange(accepted, 300, 5000);
    }

    [Theory]
    [InlineData("", "ends before")]
    [InlineData("0\n1 0\n", "ends before")]
    [InlineData("1 x\n", "'x'")]
    [InlineData("d 1 2 0\n-2 0\n", "lemma (-2)")]
    public void A_wrong_proof_has_a_failure_and_no_lrat(string proof, string cause)
    {
        var trimmer = Trim(Formula.FromClauses([[1, 2], [-1, 2], [3, 2], [-3, 2]]), Encoding.ASCII.GetBytes(proof));
        Assert.Contains(cause, trimmer.Failure, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => LratOf(trimmer));
    }

    [Fact]
    public void Pauses_change_nothing_in_a_proof_with_new_variables()
    {
        var formula = StructuredFormulas.Make("pigeonhole", 6, satisfiable: false).Formula;
        var options = new SolveOptions { Algorithm = "portfolio", LeadShare = 0, Proof = true };
        var drat = Encoding.ASCII.GetBytes(Runs.Straight(formula, options, intervalDivisor: 100).Proof);
        var (straight, paused) = (Trim(formula, drat), new ProofTrimmer(formula, new MemoryStream(drat)));
        var pauses = 0;
        for (; !paused.Advance(paused.Ticks + 100); pauses++)
        {
            Assert.Null(paused.Failure);
        }

        Assert.InRange(pauses, straight.Ticks / 1000, straight.Ticks / 100);
        Assert.Equal(straight.Ticks, paused.Ticks);
        Assert.Equal(LratOf(straight), LratOf(paused));
        var lrat = PlainLrat.Parse(LratOf(paused));
        Assert.True(PlainLrat.Refutes(formula, lrat));
        Assert.Contains(lrat, step => step.Hints.Any(hint => hint < 0));
    }

    internal static ProofTrimmer Trim(Formula formula, byte[] drat)
    {
        var trimmer = new ProofTrimmer(formula, new MemoryStream(drat));
        Assert.True(trimmer.Advance(long.MaxValue));
        return trimmer;
    }

    internal static byte[] LratOf(ProofTrimmer trimmer, bool isBinary = false)
    {
        using var output = new MemoryStream();
        trimmer.WriteLrat(output, isBinary);
        return output.ToArray();
    }

    /// <summary>Has repeated literals, tautologies and duplicates, and rarely a unit or the empty clause.</summary>
    private static Formula Untidy(int seed)
    {
        var (formula, random) = (SmallFormulas.Uniform(seed, 6, 20 + (seed % 30)), SplitMix.For(seed, 6));
        return Formula.FromClauses(Enumerable.Range(0, formula.ClauseCount).Select(Clause));

        int[] Clause(int at) => random.Below(1000) switch
        {
            0 => [],
            < 10 => [formula[at][0], formula[at][0]],
            < 150 => [.. formula[at], formula[at][1]],
            < 200 => [.. formula[at], -formula[at][1]],
            < 250 => [.. formula[at / 2]],
            _ => [.. formula[at]],
        };
    }
}
