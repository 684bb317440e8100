using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Papers;

public sealed class TauImplicationTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void It_agrees_with_the_enumeration_of_Remark_2_2()
    {
        var forced = 0;
        for (var seed = 0; seed < 1500; seed++)
        {
            var (situation, tau) = seed % 10 == 0
                ? (new Situation(seed, 30), 3 + (seed / 10 % 2))
                : (new Situation(seed, 13), 1 + (seed % 8));
            var test = new TauImplication(situation.Clauses, tau);
            var subsets = situation.SolutionsOfSubsets(tau);
            foreach (var variable in situation.FreeVariables)
            {
                if (test.Implied(variable, situation.Values, Token) is { } literal)
                {
                    forced++;
                    Assert.InRange(test.Witness.Length, 1, tau);
                    var counterexamples = situation.SolutionsOf(test.Witness.ToArray()) & Situation.RowsOf(~literal);
                    Assert.True(literal.Variable == variable && counterexamples == 0, $"seed {seed}");
                }
                else
                {
                    var whenTrue = Situation.RowsOf(Lit.Of(variable, true));
                    Assert.False(
                        subsets.Any(rows => rows != 0 && ((rows & whenTrue) == 0 || (rows & ~whenTrue) == 0)),
                        $"seed {seed}");
                }
            }
        }

        Assert.True(forced > 500);
    }

    [Fact]
    public void A_dense_formula_takes_little_work_even_at_a_large_tau()
    {
        var clauses = ClauseSet.From(SmallFormulas.Uniform(1, 6, 100, width: 5), Token);
        var test = new TauImplication(clauses, 8);
        Assert.Null(test.Implied(0, new sbyte[12], Token));
        Assert.InRange(test.Ticks, 1, 30_000_000);
    }

    [Fact]
    public void A_chain_of_32_clauses_needs_a_tau_of_32()
    {
        var chain = ClauseSet.From(
            Formula.FromClauses([.. Enumerable.Range(1, 31).Select(v => new[] { v, -v - 1 }), [32]]), Token);
        Assert.Null(new TauImplication(chain, 31).Implied(0, new sbyte[64], Token));
        Assert.Equal(Lit.Of(0, true), new TauImplication(chain, 32).Implied(0, new sbyte[64], Token));
    }

    [Fact]
    public void Earlier_and_cancelled_calls_change_neither_the_answer_nor_its_ticks()
    {
        var clauses = ClauseSet.From(SmallFormulas.Uniform(1, 20, 80), Token);
        var (used, values) = (new TauImplication(clauses, 6), new sbyte[40]);
        for (var variable = 0; variable < 20; variable++)
        {
            Assert.Throws<OperationCanceledException>(() =>
                used.Implied(19 - variable, values, new CancellationToken(true)));
            var (fresh, before) = (new TauImplication(clauses, 6), used.Ticks);
            Assert.Equal(fresh.Implied(variable, values, Token), used.Implied(variable, values, Token));
            Assert.Equal(fresh.Ticks, used.Ticks - before);
        }
    }

    [Fact]
    public void A_test_that_pauses_goes_on_from_its_bookmark_alone()
    {
        // Thousands of clause sets lead nowhere before the search meets a chain of 9 clauses that implies variable 1.
        var maze = SmallFormulas.Uniform(3, 40, 400);
        int[][] clauses =
        [
            .. Enumerable.Range(0, maze.ClauseCount).Select(c => maze[c].ToArray())
                .Where(c => c.Any(literal => literal < 0)),
            [1, -41], .. Enumerable.Range(41, 7).Select(v => new[] { v, -v - 1 }), [48],
        ];
        var (pauses, implied) =
            Bookmarks.Follow(() => new TauImplication(ClauseSet.From(Formula.FromClauses(clauses)), 9), 0, 48);
        Assert.True(pauses > 1);
        Assert.Equal(Lit.Of(0, true), implied);
    }
}
