using Ppsz.Core.Bounds;

namespace Ppsz.Core.Tests.Bounds;

public sealed class CutoffTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0.333333)]
    [InlineData(2, 0.442857)]
    [InlineData(3, 0.495865)]
    public void R_d_for_3_SAT(int depth, double expected) => Assert.Equal(expected, Cutoff.ForcedChance(3, depth), 6);

    [Theory]
    [InlineData(0, 3, 1, 0)]
    [InlineData(9, 3, 4, 9)]
    [InlineData(30, 3, 5, 25)]
    [InlineData(250, 3, 8, 175)]
    [InlineData(700, 3, 10, 400)]
    [InlineData(3_000_000, 3, 8, 2_000_008)]
    [InlineData(3200, 32, 32, 3132)]
    [InlineData(100, 8, 7, 100)]
    [InlineData(1_000_000, int.MaxValue, 20, 1_000_000)]
    public void The_cutoff_is_the_expected_guesses_plus_tau(int free, int k, int tau, int expected) =>
        Assert.Equal(expected, Cutoff.Guesses(free, k, tau));
}
