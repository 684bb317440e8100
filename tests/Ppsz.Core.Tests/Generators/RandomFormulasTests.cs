using Ppsz.Core.Generators;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Generators;

public sealed class RandomFormulasTests
{
    [Theory]
    [InlineData(50, 3)]
    [InlineData(40, 40)]
    public void Uniform_clauses_have_distinct_variables_and_even_signs(int variables, int width)
    {
        var formula = RandomFormulas.Uniform(variables, 2000, width, 1);
        Assert.Equal((variables, 2000), (formula.VariableCount, formula.ClauseCount));
        Assert.All(
            formula.Literals.ToArray().Chunk(width), clause => Assert.Equal(width, clause.DistinctBy(Math.Abs).Count()));
        var counts = formula.Literals.ToArray().CountBy(literal => literal).ToList();
        var mean = 1000.0 * width / variables;
        Assert.Equal(2 * variables, counts.Count);
        Assert.All(counts, count => Assert.InRange(count.Value, mean / 2, mean * 1.5));
    }

    [Fact]
    public void The_seed_decides_the_formula()
    {
        static int[] Literals(long seed) => RandomFormulas.Uniform(20, 50, 3, seed).Literals.ToArray();
        Assert.Equal(Literals(7), Literals(7));
        Assert.NotEqual(Literals(7), Literals(8));
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(2, 1, 3)]
    [InlineData(5, -1, 3)]
    [InlineData(5, int.MaxValue, 3)]
    public void Impossible_sizes_are_refused(int variables, int clauses, int width) =>
        Assert.Throws<ArgumentException>(() => RandomFormulas.Uniform(variables, clauses, width, 0));

    [Fact]
    public void A_planted_solution_satisfies_a_formula_far_above_the_threshold()
    {
        var (formula, solution) = RandomFormulas.Planted(100, 3000, 3, 1);
        Assert.Equal(3000, formula.ClauseCount);
        Assert.True(formula.IsSatisfiedBy(solution));
        Assert.InRange(solution.Count(literal => literal > 0), 30, 70);
    }

    [Fact]
    public void A_unique_formula_has_its_planted_solution_and_no_other()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var (width, variables) = (1 + (seed % 5), 5 + (seed % 6));
            var (formula, solution) = RandomFormulas.Unique(variables, seed % 7 == 0 ? 50 : null, width, seed);
            Assert.Equal(
                solution.Sum(literal => literal > 0 ? 1 << (literal - 1) : 0),
                Assert.Single(BruteForce.Solutions(formula)));
            Assert.All(
                formula.Literals.ToArray().Chunk(width),
                clause => Assert.Equal(width, clause.DistinctBy(Math.Abs).Count()));
        }
    }

    [Theory]
    [InlineData(20, 23, 3)]
    [InlineData(50, null, 40)]
    public void A_unique_solution_needs_enough_clauses(int variables, int? clauses, int width) =>
        Assert.Throws<ArgumentException>(() => RandomFormulas.Unique(variables, clauses, width, 0));

    [Fact]
    public void The_papers_examples_have_the_solutions_that_they_name()
    {
        Assert.Equal([1, 2, 4, 8], BruteForce.Solutions(PaperFormulas.ExactlyOne(4)));
        Assert.Equal([0b11011, 0b11101, 0b11110], BruteForce.Solutions(PaperFormulas.ExactlyTwo(5)));
    }
}
