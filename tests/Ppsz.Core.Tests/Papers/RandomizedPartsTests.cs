using System.Runtime.Intrinsics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

public sealed class RandomizedPartsTests
{
    private static readonly Formula Unique = RandomFormulas.Unique(9, null, 3, 1).Formula;

    [Theory]
    [InlineData("none")]
    [InlineData("unit")]
    [InlineData("probe")]
    public void Each_lane_ends_as_the_scalar_decoder_does(string heuristic)
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var formula = seed % 5 == 0 ? SmallFormulas.WithLongClauses(seed) : SmallFormulas.Mixed(seed, 9);
            var (clauses, source, order) = (Indexed(formula), Source(seed), new List<int>());
            source.DrawOrder(order, clauses.VariableCount);
            var guesses =
                order.ConvertAll(_ => Vector512.Create([.. Enumerable.Range(0, 8).Select(_ => source.Random.Next())]));
            var lanes = new LaneDecoder(clauses, heuristic, source.Meter);
            lanes.Start();
            order.ForEach(variable => lanes.Assign(variable, guesses[variable]));
            var test = Implication.Named(heuristic, clauses, 1, source.Meter);
            for (var lane = seed % 17; lane < LaneDecoder.LaneCount; lane += 17)
            {
                var assignment = new PartialAssignment(clauses, source.Meter);
                var state = Decoding.Finish(
                    new Modify(assignment, test, variable => LaneDecoder.Has(guesses[variable], lane)), order);
                Assert.Equal(
                    state == RunState.Solved ? assignment.ToModel() : null,
                    LaneDecoder.Has(lanes.Alive, lane) ? lanes.ValuesIn(lane) : null);
            }
        }
    }

    [Theory]
    [InlineData("guesses")]
    [InlineData("cost")]
    public void The_decoders_succeed_as_often_as_the_exact_analysis_says(string analysis)
    {
        var report = Reports.Of(Unique, new SolveOptions { Analysis = analysis, Tau = 2 });
        var exact = analysis == "cost"
            ? report.Number("successProbability")
            : report.Number("successProbability", "value");
        var (clauses, source) = (Indexed(Unique), Source(0));
        var test = new TauImplication(clauses, 2);
        IAttempt decoder = analysis == "cost"
            ? new EagerDecoder(clauses, test, source)
            : new RandomDecoder(clauses, test, source);
        Assert.Equal(exact, SuccessRate(new ScalarTrials(clauses, source, decoder)), 4 * Math.Sqrt(exact / 10_000));
    }

    [Fact]
    public void The_walk_meets_Schoenings_bound_and_adds_to_PPSZ_in_comb()
    {
        var (clauses, source) = (Indexed(Unique), Source(0));
        var (decoder, walk) =
            (new RandomDecoder(clauses, new UnitImplication(clauses), source), new RandomWalk(clauses, source));
        var (walking, decoding) = (SuccessRate(new(clauses, source, walk)), SuccessRate(new(clauses, source, decoder)));
        Assert.InRange(walking, Math.Pow(0.75, 9), 1);
        Assert.InRange(decoding, Math.Pow(2, -9 * 2.0 / 3), 1);
        Assert.InRange(SuccessRate(new(clauses, source, decoder, walk)), Math.Max(walking, decoding), walking + decoding);
    }

    [Fact]
    public void Bounded_resolution_reaches_the_closure_that_the_definition_gives()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (clauses, bound) =
                (Indexed(SmallFormulas.Uniform(seed, 6, 3 + (seed % 9), 2 + (seed % 2))), 2 + (seed % 3));
            var closure = Sets(clauses);
            for (var before = -1; before < closure.Count;)
            {
                before = closure.Count;
                var narrow = closure.Where(clause => int.PopCount(clause) <= bound).ToList();
                closure.UnionWith(
                    from one in narrow
                    from other in narrow
                    let clashes = (one | other) & ((one | other) >> 1) & 0x555
                    let resolvent = (one | other) & ~(3 * clashes)
                    where int.PopCount(clashes) == 1 && int.PopCount(resolvent) <= bound
                    select resolvent);
            }

            // It stops early at the empty clause.
            var resolution = Resolve(clauses, bound, int.MaxValue);
            Assert.Equal(closure.Contains(0), resolution.HasEmptyClause);
            Assert.True(resolution.HasEmptyClause || closure.SetEquals(Sets(resolution.ToClauses())), $"seed {seed}");
        }
    }

    [Fact]
    public void Bounded_resolution_derives_the_papers_critical_clause_and_keeps_to_its_cap()
    {
        var clauses = Indexed(PaperFormulas.CriticalTree());
        var critical = Set([Lit.Of(0, true), Lit.Of(3, false), Lit.Of(4, false)]);
        Assert.Contains(critical, Sets(Resolve(clauses, 3, 100).ToClauses()));
        Assert.Equal(clauses.ClauseCount + 2, Resolve(clauses, 3, 2).ToClauses().ClauseCount);
    }

    [Fact]
    public void Restrictions_take_every_size_in_turn()
    {
        // Exactly the variables that were not guessed are left in the one clause, unless a guess satisfied it.
        var (clauses, source, left) = (Indexed(Formula.FromClauses([[1, 2, 3, 4, 5]])), Source(0), new HashSet<int>());
        var trials = new RestrictedTrials(clauses, 3, source, rest =>
        {
            left.Add(rest.VariableCount);
            return new LaneTrials(rest, "unit", source);
        });
        var solutions = Enumerable.Range(0, 2000).Select(_ => trials.Step()).OfType<bool[]>().ToList();
        Assert.Equal([0, 2, 3, 4, 5], left.Order());
        Assert.All(solutions, solution => Assert.Contains(true, solution));
    }

    private static ClauseSet Indexed(Formula formula) => ClauseSet.From(formula);

    private static TrialSource Source(int seed) => new(SplitMix.For(seed, 3));

    private static double SuccessRate(ScalarTrials trials)
    {
        var successes = 0;
        while (trials.Tries < 10_000)
        {
            successes += trials.Step() is null ? 0 : 1;
        }

        return successes / 10_000.0;
    }

    private static BoundedResolution Resolve(ClauseSet clauses, int bound, int cap)
    {
        var resolution = new BoundedResolution(clauses, bound, cap, new Meter());
        while (!resolution.IsDone)
        {
            resolution.Step();
        }

        return resolution;
    }

    private static int Set(Lit[] clause) => clause.Sum(literal => 1 << literal.Code);

    private static HashSet<int> Sets(ClauseSet clauses) =>
        [.. Enumerable.Range(0, clauses.ClauseCount).Select(c => Set(clauses[c].ToArray()))];
}
