using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Studies;

public sealed class GuessTests
{
    private const double Rounding = 1e-12;

    private static readonly SolveOptions Guesses = new() { Analysis = "guesses", Heuristic = "unit" };

    [Fact]
    public void Equation_1_of_Liu_holds_and_the_exact_analysis_agrees_with_both_sides() =>
        Assert.All(Reports.Satisfiable(16, 4), formula =>
        {
            var (n, options) = (formula.VariableCount, new SolveOptions { Tau = 2 });
            var orders = Reports.Orders(n).ToList();
            var successes =
                from order in orders
                from bits in Enumerable.Range(0, 1 << n)
                let run =
                    options with { Analysis = "trace", Order = order, Bits = Convert.ToString(bits, 2).PadLeft(n, '0') }
                select Reports.Of(formula, run).Text("outcome") == "solution" ? 1 : 0;
            var sum = 0.0;
            foreach (var solution in Reports.Solutions(formula))
            {
                var encode = options with { Analysis = "encode", Solution = solution };
                var codes = orders.ConvertAll(order => Reports.Of(formula, encode with { Order = order }).Text("bits"));
                var report = Reports.Of(formula, encode with { Analysis = "guesses" });
                Assert.Equal(codes.Average(code => code.Length), report.Number("guessed", "value"), Rounding);
                sum += codes.Average(code => Math.Pow(2, -code.Length));
            }

            var exact = Reports.Of(formula, options with { Analysis = "guesses" });
            Assert.Equal(successes.Average(), sum, Rounding);
            Assert.Equal(sum, exact.Number("successProbability", "value"), Rounding);
        });

    [Fact]
    public void Appendix_B_3_misses_a_frozen_variable_11_times_in_16() =>
        Assert.Equal(
            11.0 / 16, Reports.Of(PaperFormulas.ExactlyTwo(6), Guesses).Items("variables")[3].Number("missed"), Rounding);

    [Fact]
    public void Sample_R_takes_the_liquid_variable_first_two_times_in_three()
    {
        var options = new SolveOptions { Analysis = "sample-r" };
        Assert.Equal(2.0 / 3, Reports.Of(PaperFormulas.Unit(), options).Items("variables")[1].Number("first"), Rounding);
        foreach (var samples in new int?[] { null, 10 })
        {
            var orders = Enumerable.Range(0, 900)
                .Select(seed => Reports.Of(PaperFormulas.Unit(), options with { Seed = seed, Samples = samples }));
            Assert.InRange(orders.Count(report => report.Integers("order") is [2, 1]), 555, 645);
        }
    }

    [Fact]
    public void AssignSL_is_not_uniform_on_x_or_y() =>
        Assert.All(Reports.Of(PaperFormulas.Or(), "cost").Items("solutions"), weighted =>
            Assert.Equal(
                weighted.Integers("solution") is [1, 2] ? 1.0 / 4 : 3.0 / 8, weighted.Number("probability"), Rounding));

    [Fact]
    public void Hertlis_Theorem_15_bounds_the_success_probability_by_the_cost() =>
        Assert.All(Reports.Satisfiable(90, 6), (formula, seed) =>
        {
            var tau = formula.Width <= 3 ? 1 + (seed % 9) : 2;
            var report = Reports.Of(formula, new SolveOptions { Analysis = "cost", Tau = tau });
            var bound = Math.Pow(2, -report.Number("cost"));
            Assert.InRange(report.Number("successProbability"), bound - Rounding, 1 + Rounding);
            Assert.InRange(report.Items("variables").Max(x => x.Number("cost")), 0, report.Number("s") + Rounding);
            Assert.Equal(1, report.Items("solutions").Sum(weighted => weighted.Number("probability")), Rounding);
        });

    [Fact]
    public void Theorem_10_of_Scheder_and_Steinberger_holds_with_its_lemmas() =>
        Assert.All(Reports.Satisfiable(90, 6), formula =>
        {
            var (underQ, underR) =
                (Reports.Of(formula, Guesses), Reports.Of(formula, Guesses with { Analysis = "sample-r" }));
            var (error, liquid) = (1 - (1.0 / Math.Max(3, formula.Width)), underQ.Number("liquid", "value"));
            Assert.InRange(underR.Number("divergence", "value"), -Rounding, (Exponents.LeastError * liquid) + Rounding);
            Assert.All(
                underR.Items("variables"),
                x => Assert.InRange((error * x.Number("liquid")) + x.Number("missed"), 0, error + Rounding));
            Assert.Equal(liquid, underR.Number("liquid", "value"), Rounding);
            var exponent = (error * formula.VariableCount) - ((error - Exponents.LeastError) * liquid);
            Assert.InRange(underQ.Number("successProbability", "value"), Math.Pow(2, -exponent) - Rounding, 1 + Rounding);
        });

    [Theory]
    [InlineData("unit", null, 1)]
    [InlineData("probe", null, 2)]
    [InlineData("tau", 3, 2)]
    [InlineData("tau", 7, 3)]
    public void A_frozen_variable_is_guessed_at_most_as_often_as_its_tree_allows(string heuristic, int? tau, int depth) =>
        Assert.All(Enumerable.Range(0, 5), seed => Assert.All(
            Reports.Of(RandomFormulas.Unique(7, null, 3, seed).Formula, Guesses with { Heuristic = heuristic, Tau = tau })
                .Items("variables"),
            variable => Assert.InRange(variable.Number("missed"), 0, 1 - Cutoff.ForcedChance(3, depth) + Rounding)));

    [Theory]
    [InlineData("guesses", false)]
    [InlineData("guesses", true)]
    [InlineData("sample-r", false)]
    public void Sampled_intervals_mostly_hold_the_exact_value(string analysis, bool oneSolution)
    {
        var formula = SmallFormulas.Uniform(2, 7, 16);
        var options = Guesses with { Analysis = analysis, Solution = oneSolution ? Reports.Solutions(formula)[0] : null };
        var exact = Reports.Of(formula, options);
        var sampled = Enumerable.Range(0, 40)
            .Select(seed => Reports.Of(formula, options with { Samples = 200, Seed = seed })).ToList();
        Assert.True(exact.Flag("exact") && !sampled[0].Flag("exact"));
        string[] names = analysis == "guesses"
            ? ["guessed", "liquid", "missed", "successProbability"]
            : ["liquid", "missed"];
        foreach (var name in names)
        {
            var value = exact.Number(name, "value");
            Assert.InRange(
                sampled.Count(report => report.Number(name, "low") <= value && value <= report.Number(name, "high")),
                34,
                40);
            Assert.InRange(sampled[0].Number(name, "high") - sampled[0].Number(name, "low"), Rounding, value / 2);
        }
    }

    [Fact]
    public void Without_a_solution_no_try_succeeds()
    {
        var formula = Formula.FromClauses([[1, 2], [-1], [-2]]);
        Assert.Equal(0, Reports.Of(formula, Guesses).Number("successProbability", "value"));
        Assert.Equal(0, Reports.Of(formula, Guesses with { Samples = 10 }).Number("successProbability", "value"));
    }
}
