using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Input;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Proofs;

public class ProofCheckerTests
{
    // All eight clauses over three variables. No unit follows by propagation, so a proof needs two levels.
    private static readonly Formula Cube = Formula.FromClauses(
        Enumerable.Range(0, 8).Select(
            signs => Enumerable.Range(1, 3).Select(v => ((signs >> (v - 1)) & 1) == 0 ? v : -v)));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("1 2 0\n1 0\n2 0\n0\n", 0)]
    [InlineData("c without the empty clause\r\n1\t2 2 0 1 0\r\n\r\n2 0", 0)]
    [InlineData("1 2 0\n2 1 0\nd 1 2 3 0\nd 1 2 -3 0\nd 2 1 0\n1 0\n2 0\n0\n", 0)]
    [InlineData("1 2 0\n1 0\nd 1 0\nd 3 0\n3 -3 0\n2 0\n0\n", 0)]
    [InlineData("2147483647 -1 0\n-2147483647 1 0\n2147483647 2 0\n2147483647 0\n2 0\n0\n", 2)]
    public void A_right_proof_is_verified(string proof, int ratLemmas)
    {
        var check = Check(Cube, proof);
        Assert.Equal((null, ratLemmas), (check.Failure, check.RatLemmas));
    }

    [Theory]
    [InlineData("", null, "ends before")]
    [InlineData("1 2 0\n1 0\n", null, "ends before")]
    [InlineData("0\n", 1L, "empty clause does not follow")]
    [InlineData("1 2 0\nc\nd 1 2 3 0\nd 1 2 -3 0\nd 2 1 0\n1 0\n2 0\n0\n", 6L, "lemma (1)")]
    [InlineData("4 0\n-4 0\n", 2L, "lemma (-4)")]
    [InlineData("1 2 0\n1 0\nd 1 0\n4 0\nd 4 0\n-4 0\n", 6L, "lemma (-4)")]
    [InlineData("1 2 0\n1", 2L, "cut short")]
    [InlineData("1 2 0\n1x 0\n", 2L, "'x'")]
    [InlineData("1 -0\n", 1L, "'-'")]
    [InlineData("4294967297 2 0\n", 1L, "too large")]
    [InlineData("\u001f\u008b", null, "gzip")]
    [InlineData("c by a solver\no 1 1 2 0\na 9 1 0 l 1 2 0\n", null, "a FRAT proof")]
    [InlineData("o\u0002\u0002\u0004\0", null, "a FRAT proof")]
    [InlineData("pseudo-Boolean proof version 2.0\n", null, "a VeriPB proof")]
    [InlineData("\u0001", 1L, "0x01")]
    [InlineData("a\u0002\u0004\0a\u0002", 2L, "step 2: The proof ends inside")]
    [InlineData("a\u0002\u0004\0x", 2L, "'a' or 'd'")]
    [InlineData("a\u00ff\u00ff\u00ff\u00ff\u007f\0", 1L, "too large")]
    public void A_wrong_proof_fails_at_its_line(string proof, long? line, string cause)
    {
        var check = Check(Cube, proof);
        Assert.Equal((false, line), (check.IsVerified, check.Line));
        Assert.Contains(cause, check.Failure, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_is_no_proof_is_unreadable_even_if_the_formula_needs_no_lemma() => Assert.True(
        ProofChecker.Check(Formula.FromClauses([[1], [-1]]), new MemoryStream("hello world"u8.ToArray()), Token)
            .IsUnreadable);

    [Fact]
    public void The_verdict_is_that_of_the_definition_on_random_steps()
    {
        var (verified, ratLemmas) = (0, 0L);
        for (var seed = 0; seed < 1500; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, variables: 6, clauses: 15 + (seed % 30));
            var (steps, line, isRefuted) = PlainDrat.RandomProof(formula, seed);
            foreach (var proof in new[] { PlainDrat.Text(steps), PlainDrat.Binary(steps) })
            {
                var check = Check(formula, proof);
                Assert.Equal((seed, isRefuted, line), (seed, check.IsVerified, check.Line));
                ratLemmas += check.RatLemmas;
            }

            verified += isRefuted ? 1 : 0;
        }

        Assert.InRange(verified, 100, 1400);
        Assert.InRange(ratLemmas, 1000, long.MaxValue);
    }

    [Fact]
    public void No_mutated_proof_refutes_a_satisfiable_formula_or_throws()
    {
        var tried = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, variables: 6, clauses: 28);
            var steps = PlainDrat.RandomProof(formula, seed).Steps;
            var weakened = Formula.FromClauses(Enumerable.Range(2, 26).Select(clause => formula[clause].ToArray()));
            if (BruteForce.VerdictOf(weakened) == Verdict.Unsatisfiable)
            {
                continue;
            }

            for (var mutation = 0; mutation < 40; mutation++, tried++)
            {
                var proof = Mutations.Of(
                    mutation % 2 == 0 ? PlainDrat.Text(steps) : PlainDrat.Binary(steps), (100 * seed) + mutation);
                Assert.True(
                    Check(weakened, proof).Failure is { } failure && !failure.Any(char.IsControl), $"seed {seed}");
            }
        }

        Assert.InRange(tried, 4000, int.MaxValue);
    }

    private static ProofCheck Check(Formula formula, string proof) => Check(formula, Encoding.Latin1.GetBytes(proof));

    private static ProofCheck Check(Formula formula, byte[] proof) => ProofChecker.Check(formula, new Trickle(proof, 5));
}
