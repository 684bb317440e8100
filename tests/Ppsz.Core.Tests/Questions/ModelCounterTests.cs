using System.Numerics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

public sealed class ModelCounterTests
{
    private const long Roomy = 1 << 24;

    [Fact]
    public void Counts_are_those_of_brute_force_under_any_projection_and_assumptions()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = SplitMix.For(seed, 9);
            var formula = (seed % 3) switch
            {
                0 => SmallFormulas.Mixed(seed / 3, 9),
                1 => SmallFormulas.Uniform(seed, 12, random.Below(40), 2 + random.Below(3)),
                _ => CountingFormulas.Gates(ref random),
            };
            var mask = random.NextBool() ? -1 : (int)random.Next();
            bool[] isProjected = [.. Enumerable.Range(0, formula.VariableCount).Select(bit => IsSet(mask, bit))];
            var counter = new ModelCounter(
                CountingFormulas.ClausesOf(formula), mask == -1 ? null : isProjected, new Meter(), CacheFor(seed));
            var solutions = BruteForce.Solutions(formula).ToList();
            List<Lit> assumed = [];
            for (var round = 0; round < 4; round++)
            {
                var expected = solutions
                    .Where(bits => assumed.TrueForAll(literal => IsSet(bits, literal.Variable) == literal.Value))
                    .DistinctBy(bits => bits & mask).Count();
                Assert.Equal((seed, expected), (seed, (int)Finish(counter)));
                assumed.RemoveRange(0, random.Below(assumed.Count + 1));
                assumed.Add(new Lit(random.Below(2 * formula.VariableCount)));
                assumed.Add(new Lit(random.Below(2 * formula.VariableCount)));
                counter.Restart([.. assumed]);
            }
        }
    }

    [Fact]
    public void Formulas_without_variables_or_with_an_empty_clause_are_counted()
    {
        Assert.Equal(1, CountOf(Formula.FromClauses([], 0)));
        Assert.Equal(0, CountOf(Formula.FromClauses([[]], 0)));
        Assert.Equal(0, CountOf(Formula.FromClauses([[1, 2], []], 2)));
        Assert.Equal(BigInteger.One << 99, CountOf(Formula.FromClauses([[7]], 100)));
    }

    [Fact]
    public void Clauses_learned_beside_unsatisfiable_components_spoil_no_count()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var (formula, isProjected, expected) = CountingFormulas.SwitchedBlocks(seed);
            var counter = new ModelCounter(CountingFormulas.ClausesOf(formula), isProjected, new(), CacheFor(seed));
            Assert.Equal((seed, expected), (seed, Finish(counter)));
        }
    }

    [Fact]
    public void A_search_that_is_restored_after_every_step_gives_the_same_rising_lower_bounds()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var (blocks, isProjected, expected) = CountingFormulas.SwitchedBlocks(seed);
            var clauses = CountingFormulas.ClausesOf(blocks);
            isProjected ??= [.. Enumerable.Repeat(true, clauses.VariableCount)];
            var formula = new CountingFormula(clauses, isProjected, new double[isProjected.Length], []);
            var (meter, otherMeter, cache) = (new Meter(), new Meter(), seed < 3 ? 4096 : Roomy);
            var straight = new ComponentSearch(formula, meter, cache);
            var restored = new ComponentSearch(formula, otherMeter, cache);
            straight.Start([]);
            restored.Start([]);
            for (var isDone = false; !isDone;)
            {
                var (count, explored, until) = (straight.Count, straight.Explored, meter.Ticks + 3000);
                var next = new ComponentSearch(formula, otherMeter, cache);
                States.Copy(restored.Serialize, next.Serialize);
                (isDone, restored) = (straight.Advance(until), next);
                Assert.Equal(isDone, restored.Advance(until));
                Assert.Equal(
                    (meter.Ticks, straight.Count, straight.Explored),
                    (otherMeter.Ticks, restored.Count, restored.Explored));
                Assert.InRange(straight.Count, count, expected);
                Assert.InRange(straight.Explored, explored, 1);
            }

            Assert.Equal((expected, 1), (straight.Count, straight.Explored));
        }
    }

    [Fact]
    public void A_counter_that_is_restored_after_every_call_takes_the_same_ticks_through_a_restart()
    {
        // The last variable is a gate, which is eliminated, so assuming it starts the preparation again.
        const int Length = 3000;
        int[][] gate = [[-(Length + 1), 1], [-(Length + 1), Length], [Length + 1, -1, -Length]];
        var clauses = CountingFormulas.ClausesOf(Formula.FromClauses(Chain(Length).Concat(gate)));
        (BigInteger, BigInteger, long) Run(bool restores)
        {
            var meter = new Meter();
            var counter = new ModelCounter(clauses, null, meter, Roomy);
            BigInteger Count()
            {
                while (!counter.Advance(TestContext.Current.CancellationToken))
                {
                    var next = restores ? new ModelCounter(clauses, null, meter, Roomy) : counter;
                    States.Copy(counter.Serialize, restores ? next.Serialize : _ => { });
                    counter = next;
                }

                return counter.Count;
            }

            var all = Count();
            counter.Restart([Lit.Of(Length, false)]);
            return (all, Count(), meter.Ticks);
        }

        var straight = Run(restores: false);
        Assert.Equal((Length + 1, Length), (straight.Item1, straight.Item2));
        Assert.Equal(straight, Run(restores: true));
    }

    [Theory]
    [InlineData(9, 352)]
    [InlineData(10, 724)]
    public void The_placements_of_queens_are_counted_through_many_conflicts(int size, int placements) =>
        Assert.Equal(placements, CountOf(CountingFormulas.Queens(size)));

    [Fact]
    public void Long_chains_and_many_independent_clauses_take_nearly_linear_time()
    {
        const int Size = 20_000;
        var pairs = Enumerable.Range(1, Size).Select(pair => new[] { (2 * pair) - 1, 2 * pair });
        Assert.Equal(Size + 1, CountOf(Formula.FromClauses(Chain(Size)), mostTicks: 5000L * Size));
        Assert.Equal(BigInteger.Pow(3, Size), CountOf(Formula.FromClauses(pairs), mostTicks: 2000L * Size));
    }

    [Fact]
    public void The_cache_makes_a_grid_easy()
    {
        // The independent sets of the 10 × 10 grid.
        var cells = Enumerable.Range(1, 100);
        var clauses = cells.Where(cell => cell % 10 != 0).Select(cell => new[] { -cell, -cell - 1 })
            .Concat(cells.Take(90).Select(cell => new[] { -cell, -cell - 10 }));
        Assert.Equal(2030049051145980050, CountOf(Formula.FromClauses(clauses), mostTicks: 30_000_000));
    }

    [Fact]
    public void A_long_count_stays_within_its_memory()
    {
        const int Bytes = 100_000;
        var meter = new Meter();
        var clauses = CountingFormulas.ClausesOf(SmallFormulas.Uniform(1, 80, 120));
        var counter = new ModelCounter(clauses, null, meter, Bytes);
        while (meter.Ticks < 30_000_000)
        {
            Assert.False(counter.Advance(TestContext.Current.CancellationToken));
        }

        Assert.InRange(States.Copy(counter.Serialize, _ => { }), Bytes / 4, Bytes + 30_000);
    }

    private static bool IsSet(int bits, int bit) => ((bits >> bit) & 1) != 0;

    private static long CacheFor(int seed) => (seed % 4) switch { 0 => 0, 1 => 1000, _ => Roomy };

    private static IEnumerable<int[]> Chain(int length) =>
        Enumerable.Range(1, length - 1).Select(variable => new[] { -variable, variable + 1 });

    private static BigInteger CountOf(Formula formula, long mostTicks = long.MaxValue)
    {
        var meter = new Meter();
        var counter = new ModelCounter(CountingFormulas.ClausesOf(formula), null, meter, Roomy);
        while (!counter.Advance(TestContext.Current.CancellationToken))
        {
            Assert.InRange(meter.Ticks, 0, mostTicks);
        }

        return counter.Count;
    }

    private static BigInteger Finish(ModelCounter counter)
    {
        var bound = BigInteger.Zero;
        while (!counter.Advance(TestContext.Current.CancellationToken))
        {
            bound = BigInteger.Max(bound, counter.Count);
        }

        Assert.True(bound <= counter.Count);
        return counter.Count;
    }
}
