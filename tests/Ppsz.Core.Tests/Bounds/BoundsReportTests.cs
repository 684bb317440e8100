using System.Text.Json;
using Ppsz.Core.Bounds;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Bounds;

public sealed class BoundsReportTests
{
    [Theory]
    [InlineData(3, 0.6137056, 0.3862944, 1.307032)]
    [InlineData(4, 0.4451819, 0.5548182, 1.468984)]
    [InlineData(5, 0.3497621, 0.6502379, 1.569427)]
    [InlineData(6, 0.2881758, 0.7118243, 1.637874)]
    public void Lambda_and_Hertlis_table_which_rounds_up(int k, double lambda, double share, double growth)
    {
        var report = BoundsReport.Compute(k, 0, null);
        Assert.Equal(lambda, report.Lambda, 7);
        Assert.Equal(share, Math.Round(report.S, 7, MidpointRounding.ToPositiveInfinity));
        Assert.Equal(growth, Math.Round(report.Base, 6, MidpointRounding.ToPositiveInfinity));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(1000)]
    public void The_series_and_the_integral_agree_and_R_d_grows_towards_them(int k)
    {
        var report = BoundsReport.Compute(k, 0, null);
        Assert.Equal(1 - report.Lambda, report.S, 1e-10);
        Assert.Equal(report.R.Append(report.Lambda).Order(), report.R.Append(report.Lambda));
    }

    [Theory]
    [InlineData(3, 480, 1.327886)]
    [InlineData(4, 361, 1.498560)]
    public void Theorem_1_where_it_meets_the_best_deterministic_bound(int k, int inverseDelta, double growth) =>
        Assert.Equal(growth, BoundsReport.Compute(k, 1.0 / inverseDelta, null).Base, 6);

    [Fact]
    public void The_entropy_bounds_the_number_of_variable_sets()
    {
        for (var (size, sets) = (0, 1.0); size <= 40; sets = sets * (40 - size) / ++size)
        {
            Assert.InRange(Math.Pow(2, 40 * Exponents.Entropy(size / 40.0)), sets, 41 * sets);
        }
    }

    [Fact]
    public void The_least_error_of_Scheder_and_Steinberger() =>
        Assert.Equal(0.279, BoundsReport.Compute(3, 1, null).PStar, 3);

    [Fact]
    public void The_placement_bias_for_3_SAT_gives_the_combined_bound()
    {
        var bias = new PlacementBias(0.52455825);
        Assert.Equal(0.96782885577, bias.A, 1e-10);
        Assert.Equal(7.19709520894, bias.B, 1e-10);
        Assert.Equal(0.80225638, bias.Beta, 1e-8);
        Assert.Equal(0.60739955, bias.Gamma, 1e-8);
        Assert.Equal(1.32153, Math.Round(bias.CombinedBase(), 5, MidpointRounding.ToPositiveInfinity));
    }

    [Theory]
    [InlineData(1, 1, 0, 1)]
    [InlineData(256, 8, 1, 179)]
    [InlineData(257, 9, 2, 153)]
    public void The_finite_bound_deepens_its_trees_after_256_variables(int variables, int tau, int depth, int cutoff)
    {
        var finite = BoundsReport.Compute(3, 0, variables).Finite!;
        Assert.Equal((tau, depth, cutoff), (finite.Tau, finite.Depth, finite.Cutoff));
    }

    [Fact]
    public void The_JSON_has_the_contracts_names_and_the_published_bounds()
    {
        var json = JsonSerializer.SerializeToElement(BoundsReport.Compute(3, 0, null), PpszJson.Default.BoundsReport);
        Assert.Equal(2 - (2 * Math.Log(2)), json.GetProperty("lambda").GetDouble(), 1e-12);
        Assert.Equal(Math.Pow(2, json.GetProperty("exponent").GetDouble()), json.GetProperty("base").GetDouble());
        Assert.Equal(Math.Cbrt(4), json.GetProperty("published")[0].GetProperty("base").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData(2, 0, null, "k")]
    [InlineData(3, -0.1, null, "delta")]
    [InlineData(3, double.NaN, null, "delta")]
    [InlineData(3, 0, 0, "variables")]
    public void A_bad_argument_is_named(int k, double delta, int? variables, string name) =>
        Assert.StartsWith(
            $"{name} must", Assert.Throws<ArgumentException>(() => BoundsReport.Compute(k, delta, variables)).Message);
}
