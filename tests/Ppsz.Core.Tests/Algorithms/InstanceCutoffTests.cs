using System.Text;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

/// <summary>
/// The instances at their cutoff. The proven cutoff is n on formulas that are small enough for brute force, so most of
/// these tests put a smaller one in its place.
/// </summary>
public sealed class InstanceCutoffTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("general-literal", null, 0)]
    [InlineData("general", "probe", 0)]
    [InlineData("general", "unit", 0)]
    [InlineData("general", "unit", 1)]
    [InlineData("general", "tau", 0)]
    public void An_instance_that_meets_its_cutoff_moves_on_and_refutes_nothing(
        string algorithm, string? heuristic, int guesses)
    {
        var cutOff = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var formula = algorithm == "general"
                ? SmallFormulas.Uniform(seed, 10, 180 + seed, 5)
                : SmallFormulas.Uniform(seed, 6, 25 + (seed % 20));
            var context = Context(formula, heuristic, tau: 1);
            IEngine engine = algorithm == "general"
                ? new GeneralEngine(context, cutoff: _ => guesses)
                : new LiteralEngine(context, cutoff: _ => guesses);

            var outcome = Finish(engine);
            Assert.True(BruteForce.Solutions(formula).Any() == outcome is Outcome.Satisfiable, $"seed {seed}");
            if (outcome is Outcome.Satisfiable(var values, _))
            {
                Assert.True(formula.IsSatisfiedBy(Models.Checked(context, values)));
            }
            else if (algorithm == "general")
            {
                Verdicts.AssertRefutes(Encoding.ASCII.GetString(context.Proof!.Text), formula, $"seed {seed}");
            }

            // The literal instance 0 has one assignment, which it leaves without an answer only at the cutoff. The
            // tuned one would close so small a tree in its first run if no cutoff stopped it.
            var first = engine.Progress.Instances!.Sample[0];
            var isByAnother = outcome is Outcome.Unsatisfiable({ Instance: > 0 });
            cutOff += isByAnother && (algorithm == "general" ? first.Stage > 1 : first.VariableSet == 1) ? 1 : 0;
        }

        Assert.InRange(cutOff, 20, 150);
    }

    [Theory]
    [InlineData("probe")]
    [InlineData("unit")]
    public void An_instance_whose_orders_all_meet_the_cutoff_retires_without_a_verdict(string heuristic)
    {
        var group = InstanceZeroWithoutGuesses(heuristic, tau: 2);
        Assert.Null(group.Commit());
        Assert.True(group.IsRetired);
    }

    /// <summary>
    /// Four clauses imply each value here, but no probe fails. At k = 3, τ = 27 is the first of depth 3.
    /// </summary>
    [Theory]
    [InlineData("probe", 26, false)]
    [InlineData("probe", 27, true)]
    [InlineData("probe", 32, true)]
    [InlineData("tau", 4, true)]
    [InlineData("unit", 27, false)]
    public void Instances_force_by_tau_implication_where_tau_gives_a_depth_above_2(
        string heuristic, int tau, bool forces) =>
        Assert.Equal(forces, InstanceZeroWithoutGuesses(heuristic, tau).Commit() is Outcome.Satisfiable);

    [Theory]
    [InlineData("probe", 8, 1, 8)]
    [InlineData("probe", 26, 2, 26)]
    [InlineData("probe", 27, 3, 27)]
    [InlineData("tau", 32, 3, 32)]
    [InlineData("unit", 27, 1, 8)]
    public void The_cutoff_is_that_of_the_deepest_trees_that_the_heuristic_covers(
        string heuristic, int tau, int depth, int slack)
    {
        var context = Context(SmallFormulas.Uniform(0, 200, 2000), heuristic, tau);
        var tree = new SearchTree();
        new InstanceRuns(context, new LookaheadPool(context, context.Clauses)).Begin(tree, default, new Lit[10], Token);
        Assert.Equal(10 + (int)Math.Ceiling((1 - Cutoff.ForcedChance(3, depth)) * 190) + slack, tree.Cutoff);
    }

    [Theory]
    [InlineData(62, 0L)]
    [InlineData(63, 0L)]
    [InlineData(64, 0L)]
    [InlineData(100, 1L << 32)]
    [InlineData(127, long.MaxValue - 1)]
    public void Budgets_and_stages_stop_growing_and_never_wrap_around(int stage, long order)
    {
        var context = Context(SmallFormulas.Uniform(0, 20, 80), "probe", tau: 32);
        var runs = new InstanceRuns(context, new LookaheadPool(context, context.Clauses));
        var instance = new Instance { Stage = stage, Order = order };
        var exact = (System.Numerics.BigInteger.One << stage) / (order + 1) / (order + 1) * runs.Unit;
        Assert.Equal(long.CreateSaturating(exact), runs.Budget(instance));

        instance.NextRun(metCutoff: false, runs.Orders, fixedVariables: 0);
        Assert.InRange(instance.Stage, stage, 127);
        Assert.True(instance.Order >= 0 && runs.Budget(instance) > 0);
    }

    [Theory]
    [InlineData(63)]
    [InlineData(64)]
    public void An_instance_with_more_assignments_than_it_can_count_never_claims_to_have_refuted_them(int size)
    {
        var (tuned, literal) = (default(Instance), new LiteralInstance(size, 100));
        literal.MoveOn(refuted: true);
        Assert.False(tuned.NextAssignment(size) || literal.HasClosed);
    }

    [Theory]
    [InlineData(63)]
    [InlineData(64)]
    public void A_round_with_more_bit_strings_than_it_can_count_never_claims_to_have_tried_them(int round)
    {
        // The bits 00… falsify a clause, and 10… give the solution.
        var context = Context(SmallFormulas.AllClausesButOne(width: 2), heuristic: null, tau: 1);
        var ppsz = new DerandomizedPpsz(context, new Meter(), mostOrders: _ => 1);
        ppsz.Enter(new LoopPosition(round));
        Assert.Equal(Core.Papers.RunState.Solved, Papers.Decoding.Finish(ppsz.Step));
    }

    private static SearchContext Context(Formula formula, string? heuristic, int tau)
    {
        var clauses = ClauseSet.From(formula);
        var options = new SolveOptions { Algorithm = "general", Heuristic = heuristic, Tau = tau, LeadShare = 0 };
        return new SearchContext(formula, clauses, options, Shard: 0, new ProofLog(clauses.Names));
    }

    /// <summary>Runs the first group, which on three variables is instance 0 alone.</summary>
    private static InstanceGroup InstanceZeroWithoutGuesses(string heuristic, int tau)
    {
        var context = Context(SmallFormulas.AllClausesButOne(width: 3), heuristic, tau);
        var runs = new InstanceRuns(context, new LookaheadPool(context, context.Clauses), cutoff: _ => 0);
        var group = new InstanceGroup(context, runs, first: 0, step: 4);
        group.Plan(1_000_000).Run(0, Token);
        return group;
    }

    private static Outcome Finish(IEngine engine)
    {
        for (List<ISlice> epoch = []; ; epoch.Clear())
        {
            engine.Plan(epoch, 100_000);
            epoch.ForEach(slice => slice.Run(0, Token));
            if (engine.Commit() is { } outcome)
            {
                return outcome;
            }
        }
    }
}
