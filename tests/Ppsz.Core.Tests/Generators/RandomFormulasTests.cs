using Ppsz.Core.Generators;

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
        Assert.All(formula.Literals.ToArray().Chunk(width), clause => Assert.Equal(width, clause.DistinctBy(Math.Abs).Count()));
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
}
