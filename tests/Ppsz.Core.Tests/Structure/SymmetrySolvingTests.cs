using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Structure;

public sealed class SymmetrySolvingTests
{
    private const long Budget = 200_000_000;

    private static readonly SolveOptions Plain = new() { TickLimit = Budget, Cardinality = false };
    private static readonly SolveOptions Dsr = Plain with { ProofFormat = ProofFormats.Dsr };

    // Out of reach within the budget, unless its symmetry is broken.
    private static readonly Formula Clique = SymmetricFormulas.Clique(nodes: 10, size: 8, colours: 7);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_learners_go_on_with_the_broken_formula_and_a_restore_changes_nothing()
    {
        var run = Runs.Straight(Clique, Plain);

        Assert.Equal((Verdict.Unsatisfiable, "symmetry"), (run.Result.Verdict, run.Result.FoundBy?.Lane));
        Assert.Contains("went on with that symmetry broken", run.Result.FoundBy?.Explanation);
        Assert.Equal(run, Runs.Restored(Clique, Plain, run.Result.Ticks / 12));
        Assert.Equal(run, Runs.Straight(Clique, Plain, threads: 3));
    }

    [Fact]
    public void The_option_turns_it_off()
    {
        var result = Runs.Straight(Clique, Plain with { Symmetry = false }).Result;
        Assert.Equal((Verdict.Unknown, null), (result.Verdict, result.Suggestion));
    }

    [Theory]
    [InlineData(ProofFormats.Drat)]
    [InlineData(ProofFormats.Lrat)]
    public void A_proof_that_cannot_hold_the_steps_turns_it_off_and_the_advice_says_so(string format)
    {
        var options = Plain with { ProofFormat = format };
        var result = Runs.Restored(Clique, options, Budget / 2).Result;

        Assert.Equal((Verdict.Unknown, ProofFormats.Dsr), (result.Verdict, result.Suggestion?.Options.ProofFormat));
        Assert.EndsWith("Try proofFormat=dsr.", result.Advice);
    }

    [Fact]
    public void An_analysis_breaks_no_symmetry()
    {
        var (run, meter) = (new PortfolioRun(Clique, proof: null, Token), new Meter());
        while (meter.Ticks < Budget)
        {
            Assert.False(run.TrySolve(meter, out _, Token));
        }
    }

    [Theory]
    [InlineData(1, 9, Verdict.Unsatisfiable)]
    [InlineData(3, 9, Verdict.Unsatisfiable)]
    [InlineData(3, 8, Verdict.Satisfiable)]
    public void The_steps_come_first_in_a_proof_with_shards_and_restores(int shards, int nodes, Verdict verdict)
    {
        var formula = SymmetricFormulas.Ramsey(nodes, independent: 4, seed: shards);
        var run = shards == 1
            ? Runs.Restored(formula, Dsr, 200_000)
            : Runs.Sharded(formula, Dsr with { Shards = shards }, 10_000, intervalDivisor: 100);

        Verdicts.AssertCertified(verdict, formula, run);
        Assert.True(shards > 1 || run == Runs.Straight(formula, Dsr));
    }

    [Fact]
    public void Shards_that_each_close_their_share_join_their_proofs_and_name_the_symmetry()
    {
        // The weakest heuristic and short intervals leave the lead's tree to the learners' cubes.
        var options = Dsr with { Algorithm = "portfolio", Heuristic = "unit", Shards = 2, Parity = false };
        var formula = StructuredFormulas.Make("miter", 6, satisfiable: false).Formula;

        var run = Runs.Sharded(formula, options with { TickLimit = null }, ticks: 1, intervalDivisor: 100);

        Verdicts.AssertCertified(Verdict.Unsatisfiable, formula, run);
        Assert.Null(run.Result.FoundBy!.Shard);
        Assert.Contains("symmetry broken", run.Result.FoundBy.Explanation);
    }

    [Fact]
    public void Verdicts_failed_assumptions_and_counts_agree_with_brute_force()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var formula = SymmetricFormulas.Small(seed);
            int[] assumed = [.. new[] { seed % 2 == 0 ? 1 : -1, 2 }.Take(seed % 3)];
            var (whole, options) = (formula.Assuming(assumed), Dsr with { Assume = assumed });
            var run = seed % 4 == 0
                ? Runs.Sharded(formula, options with { Shards = 2 }, 1000)
                : Runs.Restored(formula, options, 20_000);

            Verdicts.AssertCertified(BruteForce.VerdictOf(whole), whole, run, $"seed {seed}");
            if (run.Result.FailedAssumptions is { } failed)
            {
                Assert.Empty(BruteForce.Solutions(formula.Assuming(failed)));
            }

            var listed = Reports.Of(formula, new SolveOptions { Analysis = "solutions", Assume = assumed, Limit = 0 });
            Assert.Equal(BruteForce.Solutions(whole).Count(), listed.Items("solutions").Length);
        }
    }
}
