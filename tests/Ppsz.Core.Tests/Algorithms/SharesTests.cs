using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Algorithms;

public sealed class SharesTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(PortfolioTests.Structured), MemberType = typeof(PortfolioTests))]
    public void Structured_formulas_do_not_look_random(string kind, int size, bool satisfiable) =>
        Assert.False(Randomness.LooksRandom(
            ClauseSet.From(StructuredFormulas.Make(kind, size, satisfiable).Formula, Token)));

    [Theory]
    [InlineData(250, 1065, 3)]
    [InlineData(90, 1917, 5)]
    [InlineData(60, 5340, 7)]
    [InlineData(20, 91, 3)]
    [InlineData(30_000, 120_000, 3)]
    public void Random_formulas_look_random(int variables, int clauses, int width) =>
        Assert.True(Randomness.LooksRandom(ClauseSet.From(SmallFormulas.Uniform(0, variables, clauses, width), Token)));

    [Fact]
    public void A_few_copied_clauses_leave_a_large_formula_random()
    {
        var drawn = SmallFormulas.Uniform(0, 30_000, 120_000);
        var formula = Formula.FromClauses(
            Enumerable.Range(0, 120_400).Select(clause => drawn[clause % 120_000].ToArray()));
        Assert.True(Randomness.LooksRandom(ClauseSet.From(formula, Token)));
    }

    [Theory]
    [InlineData(10, 50)]
    [InlineData(100, 300)]
    public void Random_formulas_on_groups_of_variables_do_not_look_random(int groups, int size)
    {
        // The groups' variables are interleaved, and a fifth of the clauses run between them.
        var between = SmallFormulas.Uniform(0, groups * size, groups * size);
        var within = from part in Enumerable.Range(0, groups)
                     let own = SmallFormulas.Uniform(part, size, 4 * size)
                     from clause in Enumerable.Range(0, own.ClauseCount)
                     select Array.ConvertAll(
                         own[clause].ToArray(), literal => (literal * groups) - (Math.Sign(literal) * part));
        var formula = Formula.FromClauses(
            within.Concat(Enumerable.Range(0, between.ClauseCount).Select(clause => between[clause].ToArray())));
        Assert.False(Randomness.LooksRandom(ClauseSet.From(formula, Token)));
    }

    [Fact]
    public void The_general_case_search_always_keeps_a_share()
    {
        ClauseSet[] formulas =
            [.. ((int[])[20, 50_000]).Select(size => ClauseSet.From(SmallFormulas.Uniform(0, size, size), Token))];
        var all = from epoch in (long[])[0, 1]
                  from ticks in (long[])[0, 1 << 20, 1L << 50]
                  from ticksLeft in (double[])[0, 2.0 * ticks, double.PositiveInfinity]
                  from glue in (double[])[0, 100]
                  from formula in formulas
                  let random = Shares.ForRandom(ticks, ticksLeft, epoch * ticks)
                  let structured = Shares.ForStructured(formula, ticks, ticksLeft, ticks, glue, epoch)
                  from shares in (Shares[])[random, structured]
                  select shares;
        Assert.All(all, shares => Assert.True(shares is { General: >= 3, Learning: > 0, Walk: > 0 }));
        Assert.All(all, shares => Assert.Equal(100, shares.General + shares.Learning + shares.Walk));
    }

    [Fact]
    public void A_tree_that_always_seems_nearly_closed_gets_less_work_than_the_learners()
    {
        const long Percent = 1 << 20;
        var formula = ClauseSet.From(SmallFormulas.Uniform(0, 20, 20), Token);
        var (general, learning) = (0L, 0L);
        for (var epoch = 0; epoch < 1000; epoch++)
        {
            var shares = Shares.ForStructured(formula, general + learning, general + Percent, learning, glue: 5, epoch);
            (general, learning) = (general + (shares.General * Percent), learning + (shares.Learning * Percent));
        }

        Assert.InRange(general, learning / 2, learning);
    }

    [Fact]
    public void The_pace_forgets_an_easy_start()
    {
        var (steady, stuck) = (default(TreePace), default(TreePace));
        for (var ticks = 1; ticks < 256; ticks++)
        {
            steady.Note(ticks, ticks / 1024.0);
            stuck.Note(ticks, 0.5);
        }

        Assert.Equal(768, steady.TicksLeft(256, 0.25));
        Assert.Equal(double.PositiveInfinity, stuck.TicksLeft(256, 0.5));
    }
}
