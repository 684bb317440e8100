using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public class InstanceTests
{
    private static readonly SolveOptions Pure = new() { Algorithm = "general" };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 14)]
    [InlineData(3, 280)]
    [InlineData(7, 128)]
    public void An_instance_meets_every_assignment_of_every_choice_once(int size, int expected)
    {
        var clauses = ClauseSet.From(SmallFormulas.Uniform(0, 7, 30), Token);
        var assignments = new PartialAssignments(clauses, Token);
        var literals = new Lit[size];
        HashSet<string> seen = [];
        Instance instance = default;
        for (; assignments.Write(instance.Choice, instance.Assignment, literals); instance.NextAssignment(size))
        {
            Assert.Equal(size, literals.DistinctBy(literal => literal.Variable).Count());
            Assert.True(seen.Add(string.Join(' ', literals.Select(literal => literal.Code).Order())));
        }

        Assert.Equal(expected, seen.Count);
    }

    [Fact]
    public void A_choice_with_an_assignment_that_every_order_cut_off_is_no_refutation()
    {
        Instance instance = default;
        while (instance.Assignment == 0)
        {
            instance.NextRun(metCutoff: true, orders: 5, fixedVariables: 1);
        }

        Assert.False(instance.NextAssignment(1));
        Assert.Equal(1, instance.Choice);
        Assert.False(instance.NextAssignment(1));
        Assert.True(instance.NextAssignment(1));
    }

    [Fact]
    public void An_instance_stays_on_an_assignment_until_every_order_has_had_its_whole_tree()
    {
        Instance instance = default;
        while (instance.Assignment == 0)
        {
            instance.NextRun(metCutoff: instance.Units >= 1000, orders: 5, fixedVariables: 1);
            Assert.True(instance.Units > 0);
            Assert.InRange(instance.Stage, 0, 15);
        }

        Assert.True(instance.HasGap);
    }

    [Theory]
    [InlineData(0.9, 0.1)]
    [InlineData(0.5, 0.5)]
    [InlineData(0.0, 1.0)]
    public void All_instances_take_turns_on_their_share(double leadShare, double share)
    {
        var formula = SmallFormulas.Uniform(0, 90, 1900, 5);
        using var search = Solver.Start(formula, Pure with { LeadShare = leadShare }, cancellation: Token);
        search.Advance(100_000_000, Token);

        var progress = search.Progress;
        Assert.Equal((91, 91), (progress.Instances!.Total, progress.Instances.Started));
        Assert.Equal(InstancesProgress.SampleSize, progress.Instances.Sample.Count(instance => instance.Ticks > 0));
        var ticks = progress.Lanes!.Single(lane => lane.Lane == "instance").Ticks;
        Assert.Equal(share, (double)ticks / progress.Ticks, tolerance: 0.06);
    }

    [Fact]
    public void By_default_the_instances_have_a_fiftieth_of_the_work()
    {
        using var search = Solver.Start(SmallFormulas.Uniform(0, 90, 1900, 5), Pure, cancellation: Token);
        search.Advance(200_000_000, Token);

        Assert.InRange(search.Progress.ShareOf("instance"), 0.015, 0.025);
        Assert.True(search.Progress.Instances!.Started > 10);
    }

    [Fact]
    public void Instances_beyond_the_first_close_searches_and_prove_it()
    {
        var closers = new HashSet<int?>();
        for (var seed = 0; seed < 30; seed++)
        {
            var formula = SmallFormulas.Uniform(seed, 20 + seed, 6 * (20 + seed));
            var run = Runs.Straight(formula, Pure with { LeadShare = 0, Heuristic = "unit", Proof = true });
            GeneralTests.AssertProven(formula, run);
            closers.Add(run.Result.Verdict == Verdict.Unsatisfiable ? run.Result.FoundBy!.Instance : 0);
        }

        Assert.Contains(closers, instance => instance > 0);
    }
}
