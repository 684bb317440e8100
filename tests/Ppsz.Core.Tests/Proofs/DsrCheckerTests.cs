using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Proofs;

public sealed class DsrCheckerTests
{
    // Swapping 1 with 2 and 3 with 4 is its only symmetry.
    private static readonly Formula Twins = Formula.FromClauses([[1, 2], [-1, 3], [-2, 4], [-3, -4]]);

    [Theory]
    [InlineData("1 -2 1 1 2 1 3 4 4 3 0")]
    [InlineData("1 -2 1 1 1 2 2 1 -3 -4 4 3 0")]
    [InlineData("1 1 -2 3 -4 0")]
    public void A_right_witness_is_accepted(string step) =>
        Assert.True(Check(Twins, step) is { Line: null, SubstitutionLemmas: 1 });

    [Theory]
    [InlineData("1 -2 1 1 2 1 0", 1)]
    [InlineData("1 -2 1 1 2 1 3 4 0", 1)]
    [InlineData("1 -2 1 1 2 1 3 -4 4 -3 0", 1)]
    [InlineData("1 -2 1 1 1 1 0", 1)]
    [InlineData("1 1 -2 3 0", 1)]
    [InlineData("1 -2 1 1 2 1 3 4 4 3 0\n2 -1 2 2 1 2 3 4 4 3 0", 2)]
    [InlineData("5 -1 0\n-5 1 0\n1 -2 1 1 2 1 3 4 4 3 0", 3)]
    public void A_wrong_witness_fails_at_its_line(string proof, long line)
    {
        var check = Check(Twins, proof);
        Assert.Equal(line, check.Line);
        Assert.Contains("its witness does not", check.Failure);
    }

    [Fact]
    public void Half_a_pair_is_unreadable() => Assert.True(Check(Twins, "1 -2 1 1 2 1 3 0").IsUnreadable);

    [Fact]
    public void A_repeated_first_literal_is_a_witness_only_where_it_has_to_be()
    {
        Assert.True(Check(Twins, "1 1 4 0", format: null) is { Line: null, Lemmas: 1 });
        Assert.Equal(1, Check(Twins, "1 1 4 0").Line);
        Assert.Equal(1, Check(Twins, "1 -2 1 1 2 1 0", format: null).Line);
        Assert.Equal(0, Check(Twins, "1 1 -2 3 -4 0", ProofFormats.Drat).SubstitutionLemmas);
    }

    [Fact]
    public void An_accepted_witness_turns_each_model_that_is_removed_into_one_that_is_kept()
    {
        var (random, accepted) = (SplitMix.For(1, 0), 0);
        for (var round = 0; round < 5000; round++)
        {
            var formula = SmallFormulas.Uniform(round, variables: 5, clauses: 2 + (round % 9));
            int[] literals = [.. Enumerable.Range(1, 5).Select(v => random.NextBool() ? v : -v)];
            random.Shuffle<int>(literals);
            var (pivot, lemma, madeTrue) = (literals[0], literals[..(1 + random.Below(2))], literals[2]);
            var pairs = literals.Where(x => x != madeTrue && random.NextBool())
                .Select(x => (From: x, To: literals[random.Below(5)] * (random.NextBool() ? 1 : -1))).ToList();
            var renaming = pairs.SelectMany(pair => new[] { pair.From, pair.To });
            int[] step = [.. lemma, pivot, madeTrue, pivot, .. renaming, 0];
            if (Check(formula, string.Join(' ', step)).SubstitutionLemmas == 1)
            {
                accepted++;
                var models = BruteForce.Solutions(formula).ToList();
                foreach (var model in models.Where(bits => !BruteForce.Satisfies(bits, lemma)))
                {
                    var image = pairs.Aggregate(
                        Set(Set(model, pivot), madeTrue),
                        (bits, pair) => Set(bits, BruteForce.Satisfies(model, [pair.To]) ? pair.From : -pair.From));
                    Assert.True(models.Contains(image) && BruteForce.Satisfies(image, lemma), $"round {round}");
                }
            }
        }

        Assert.InRange(accepted, 100, 4000);

        static int Set(int bits, int literal) =>
            literal > 0 ? bits | (1 << (literal - 1)) : bits & ~(1 << (-literal - 1));
    }

    private static ProofCheck Check(Formula formula, string proof, string? format = ProofFormats.Dsr) =>
        ProofChecker.CheckAs(
            format, formula, new MemoryStream(Encoding.ASCII.GetBytes(proof)), TestContext.Current.CancellationToken);
}
