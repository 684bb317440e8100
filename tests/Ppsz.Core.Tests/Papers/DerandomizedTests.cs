using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

public sealed class DerandomizedTests
{
    private static readonly SolveOptions Literal = new() { Algorithm = "general-literal" };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("general-literal", 3000)]
    [InlineData("unique", 1000)]
    public void The_verdict_is_that_of_brute_force(string algorithm, int formulas)
    {
        for (var seed = 0; seed < formulas; seed++)
        {
            var formula = SmallFormulas.Mixed(seed, seed % 20 == 0 ? 7 : 5);
            var options = new SolveOptions { Algorithm = algorithm, Tau = seed % 4 == 0 ? 1 + (seed / 4 % 3) : null };
            Assert.True(
                BruteForce.VerdictOf(formula) == Solver.Solve(formula, options, cancellation: Token).Verdict,
                $"seed {seed}");
        }
    }

    [Fact]
    public void Every_width_from_1_to_7_is_decided() => Assert.All(Enumerable.Range(1, 7), width =>
    {
        var formula = SmallFormulas.Uniform(width, 8, 5 << width, width);
        Assert.Equal(BruteForce.VerdictOf(formula), Solver.Solve(formula, Literal, cancellation: Token).Verdict);
    });

    [Fact]
    public void Low_and_high_instances_both_find_answers()
    {
        var finders = Enumerable.Range(0, 40)
            .Select(seed =>
                Solver.Solve(SmallFormulas.Uniform(seed, 8, seed + 1), Literal, cancellation: Token).FoundBy!.Instance);
        Assert.True(finders.Distinct().Count() > 3);
    }

    [Fact]
    public void An_instance_meets_every_partial_assignment_once_and_a_cutoff_closes_nothing()
    {
        var (instance, met) = (new LiteralInstance(3, 6), new HashSet<(Lit, Lit, Lit)>());
        for (; !instance.IsFinished; instance.MoveOn(refuted: met.Count % 8 != 3))
        {
            Assert.True(instance[0].Variable < instance[1].Variable && instance[1].Variable < instance[2].Variable);
            Assert.True(met.Add((instance[0], instance[1], instance[2])));
            Assert.False(instance.HasClosed);
        }

        Assert.Equal(20 * 8, met.Count);
    }

    [Fact]
    public void All_instances_take_turns_and_get_equal_work()
    {
        using var search =
            Solver.Start(SmallFormulas.Uniform(1, 70, 300), Literal with { Tau = 2 }, cancellation: Token);
        search.Advance(10_000_000, Token);
        var instances = search.Progress.Instances!;
        Assert.Equal((71, 71), (instances.Total, instances.Started));
        Assert.InRange(instances.Sample.Count, 2, InstancesProgress.SampleSize);
        Assert.All(
            instances.Sample,
            instance => Assert.InRange(instance.Ticks, search.Ticks / 71 * 0.8, search.Ticks / 71 * 1.2));
    }

    [Fact]
    public void Modify_gives_up_on_exhausted_bits_before_it_looks_for_a_forced_value()
    {
        var clauses = ClauseSet.From(Formula.FromClauses([[-1, 2]]), Token);
        Assert.Equal(RunState.OutOfBits, Run(clauses, [0, 1], 1, _ => true, 1).State);
        Assert.Equal((RunState.Solved, 1), Run(clauses, [0, 1], 1, _ => true, 2));
    }

    /// <summary>The cutoff here is q without its + τ, which would make it n on the smaller formulas.</summary>
    [Theory]
    [InlineData(14, 3)]
    [InlineData(40, 3)]
    [InlineData(30, 9)]
    [InlineData(14, 27)]
    public void Some_order_needs_at_most_q_guesses_on_a_uniquely_satisfiable_formula(int variables, int tau)
    {
        var (family, order) = (new HashFamily(variables, tau), new int[variables]);
        var cutoff = Math.Ceiling((1 - Cutoff.ForcedChance(3, Cutoff.Depth(3, tau))) * variables);
        for (var seed = 0; seed < 20; seed++)
        {
            var (formula, solution) = RandomFormulas.Unique(variables, null, 3, seed);
            var clauses = ClauseSet.From(formula, Token);

            Assert.Contains(Enumerable.Range(1, 200), index =>
            {
                family.Sort(index, order);
                var (state, guesses) = Run(clauses, order, tau, variable => solution[variable] > 0, int.MaxValue);
                return state == RunState.Solved && guesses <= cutoff;
            });
        }
    }

    private static (RunState State, int Guesses) Run(
        ClauseSet clauses, int[] order, int tau, Func<int, bool> guess, int bits)
    {
        var modify = new Modify(new PartialAssignment(clauses, new Meter()), new TauImplication(clauses, tau), guess);
        return (Decoding.Finish(modify, order, bits), modify.BitsUsed);
    }
}
