using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public class GeneralTests
{
    private static readonly SolveOptions Pure = new() { Algorithm = "general" };

    [Theory]
    [InlineData("probe", 0.9)]
    [InlineData("probe", 0.0)]
    [InlineData("unit", 0.9)]
    [InlineData("unit", 0.0)]
    [InlineData("tau", 0.9)]
    [InlineData("tau", 0.0)]
    public void Agrees_with_brute_force_and_proves_what_it_refutes(string heuristic, double leadShare)
    {
        var options = Pure with { Heuristic = heuristic, LeadShare = leadShare, Proof = true };
        for (var seed = 0; seed < 2000; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, mostVariables: heuristic == "tau" ? 7 : 9);
            var run = Runs.Straight(formula, options);
            Assert.True(BruteForce.VerdictOf(formula) == run.Result.Verdict, $"seed {seed}");
            Assert.True(leadShare > 0 || run.Result.FoundBy is { Lane: "instance", Instance: >= 0 }, $"seed {seed}");
            AssertProven(formula, run);
        }
    }

    [Theory]
    [InlineData("probe", 0.9, 3, 130, 560)]
    [InlineData("probe", 0.9, 4, 50, 500)]
    [InlineData("probe", 0.9, 7, 17, 1500)]
    [InlineData("probe", 0.9, 10, 12, 8000)]
    [InlineData("probe", 0.2, 3, 90, 390)]
    [InlineData("probe", 0.0, 3, 45, 200)]
    [InlineData("unit", 0.9, 3, 80, 345)]
    [InlineData("tau", 0.9, 3, 35, 155)]
    public void Ends_the_same_however_it_is_run(
        string heuristic, double leadShare, int width, int variables, int clauses)
    {
        var options = Pure with { Heuristic = heuristic, LeadShare = leadShare, Proof = true };
        for (var seed = 0; seed < 4; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, variables, clauses, width);
            var run = Runs.Straight(formula, options);
            AssertProven(formula, run);
            Assert.Equal(run, Runs.Straight(formula, options, threads: 3));
            Assert.Equal(run, Runs.Restored(formula, options, ticks: 1));
            Assert.Equal(run, Runs.Restored(formula, options, ticks: 300_000));
            Assert.Equal(run.Json, Runs.Straight(formula, options with { Proof = null }).Json);
        }
    }

    [Theory]
    [InlineData("probe", 2, 3, 60, 330, Verdict.Unsatisfiable, false)]
    [InlineData("probe", 2, 5, 50, 1250, Verdict.Unsatisfiable, true)]
    [InlineData("unit", 3, 4, 68, 780, Verdict.Unsatisfiable, true)]
    [InlineData("unit", 3, 3, 180, 720, Verdict.Satisfiable, false)]
    public void Shards_give_one_result_and_one_proof_in_whatever_turns_they_run(
        string heuristic, int shards, int width, int variables, int clauses, Verdict verdict, bool needsAllShards)
    {
        var formula = SmallFormulas.Uniform(0, variables, clauses, width);
        var options = Pure with { Heuristic = heuristic, Shards = shards, Proof = true };
        var run = Runs.Sharded(formula, options, ticks: 100_000);

        Assert.Equal((verdict, needsAllShards), (run.Result.Verdict, run.Result.FoundBy!.Shard is null));
        Assert.Equal(run.Json, Runs.Sharded(formula, options, ticks: long.MaxValue).Json);
        AssertProven(formula, run);
    }

    internal static void AssertProven(Formula formula, Run run)
    {
        if (run.Result.Verdict == Verdict.Unsatisfiable)
        {
            using var proof = new MemoryStream(Encoding.ASCII.GetBytes(run.Proof));
            Assert.Null(ProofChecker.Check(formula, proof).Failure);
        }
        else
        {
            Assert.True(formula.IsSatisfiedBy(run.Result.Model!));
        }
    }
}
