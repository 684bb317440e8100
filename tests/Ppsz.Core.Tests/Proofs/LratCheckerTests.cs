using System.IO.Compression;
using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Input;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Proofs;

public class LratCheckerTests
{
    private const string Right = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n";

    private static readonly Formula Square = Formula.FromClauses([[1, 2], [1, -2], [-1, 2], [-1, -2]]);

    [Theory]
    [InlineData(Right, null)]
    [InlineData("c gaps and a satisfied hint\r\n50 1 0 1 1 2 0\r\n70 0 50 3 4 0", null)]
    [InlineData("5 1 0 -3 1 -4 2 0\n6 0 5 3 4 0\n", null)]
    [InlineData("5 3 -1 0 0\n6 -3 1 0 0\n7 1 0 1 2 0\n8 0 7 3 4 0\n", null)]
    [InlineData("5 0 0\n", "line 1: The hints of clause 5")]
    [InlineData("5 0 -1 0\n", "The hints of clause 5")]
    [InlineData("5 0 1 2 0\n", "hint 1 is neither")]
    [InlineData("5 1 0 1 2 0\n", "ends before")]
    [InlineData("5 1 0 -3 1 0\n", "The hints of clause 5")]
    [InlineData("5 1 0 -3 1 -3 1 0\n", "The hints of clause 5")]
    [InlineData("5 1 0 -3 1 -1 2 0\n", "The hints of clause 5")]
    [InlineData("5 1 0 -3 1 -4 0\n", "The hints of clause 5")]
    [InlineData("5 3 0 0\n6 -3 0 0\n", "line 2")]
    [InlineData("4 d 2 0\n5 1 0 1 2 0\n", "hint 2 names no live")]
    [InlineData("5 1 0 1 2 0\n5 0 5 3 4 0\n", "clause 5 already")]
    public void Hints_are_followed_and_nothing_is_searched_for(string proof, string? cause)
    {
        var check = Check(Square, Encoding.ASCII.GetBytes(proof));
        Assert.Equal((cause is null, false), (check.IsVerified, check.IsUnreadable));
        Assert.Contains(cause ?? "", check.Failure ?? "", StringComparison.Ordinal);
    }

    [Fact]
    public void No_lrat_refutes_a_satisfiable_formula_however_it_is_mutated()
    {
        var tried = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var (formula, random) = (SmallFormulas.Uniform(seed, variables: 6, clauses: 32), SplitMix.For(seed, 7));
            var trimmer = ProofTrimmerTests.Trim(formula, PlainDrat.Text(PlainDrat.RandomProof(formula, seed).Steps));
            foreach (var victim in trimmer.NeededClauses)
            {
                var weakened = Formula.FromClauses(Enumerable.Range(0, formula.ClauseCount)
                    .Select(int[] (at) => at == victim ? [.. formula[at], 7] : [.. formula[at]]));
                if (BruteForce.VerdictOf(weakened) == Verdict.Unsatisfiable)
                {
                    continue;
                }

                var lrat = PlainLrat.Parse(ProofTrimmerTests.LratOf(trimmer));
                for (var mutation = 0; mutation < 6; mutation++, tried++)
                {
                    var bytes = mutation % 2 == 0 ? PlainLrat.Text(lrat) : PlainLrat.Binary(lrat);
                    Assert.False(Check(weakened, bytes).IsVerified, $"seed {seed}");
                    Assert.False(Check(weakened, Mutations.Of(bytes, tried)).IsVerified, $"seed {seed}");
                    var at = random.Below(lrat.Count);
                    var kept = lrat[at].Hints.Where(_ => random.NextBool());
                    lrat[at] = lrat[at] with { Hints = [.. kept.Select(id => random.NextBool() ? id : -id)] };
                }
            }
        }

        Assert.InRange(tried, 1000, int.MaxValue);
    }

    // The hint 50 is the byte 'd', and a deletion of 40,000 clauses is longer than what the reader looks at.
    [Theory]
    [InlineData(50)]
    [InlineData(40_000)]
    public void Lrat_that_looks_like_drat_at_first_is_recognized(int clauses)
    {
        var formula = Formula.FromClauses([.. Enumerable.Repeat<int[]>([1, 2], clauses - 1), []]);
        List<LratStep> lrat =
            [new(clauses, null, [.. Enumerable.Range(1, clauses - 1)]), new(clauses + 1, [], [clauses])];
        foreach (var bytes in new[] { PlainLrat.Text(lrat), PlainLrat.Binary(lrat) })
        {
            Assert.Equal(new ProofCheck { Lemmas = 1 }, Check(formula, bytes));
        }
    }

    [Fact]
    public void A_format_that_is_named_is_not_guessed()
    {
        var drat = "5 1 0 1 0\n0\n"u8.ToArray();
        Assert.False(Check(Square, drat).IsVerified);
        Assert.True(Check(Square, drat, ProofFormats.Drat).IsVerified);
    }

    [Fact]
    public void An_archive_is_read_to_its_end_and_damage_makes_it_unreadable()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.ASCII.GetBytes(Right + new string('\n', 200_000)));
        }

        Assert.True(Check(Square, packed.ToArray()).IsVerified);
        Assert.Equal(
            new ProofCheck { Failure = "The gzip archive is cut short or damaged.", IsUnreadable = true },
            Check(Square, packed.ToArray()[..^3]));
    }

    internal static ProofCheck Check(Formula formula, byte[] proof, string? format = null) =>
        ProofChecker.CheckAs(format, formula, new Trickle(proof, 5));
}
