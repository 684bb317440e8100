using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Studies;

public sealed class TraceTests
{
    private static readonly Formula Chain = Formula.FromClauses([[-1, 2], [-2, 3], [-3, -1, 4], [-4, -1]]);

    [Theory]
    [InlineData("none")]
    [InlineData("unit")]
    [InlineData("tau")]
    [InlineData("probe")]
    [InlineData("complete")]
    public void Decode_inverts_Encode(string heuristic) => Assert.All(Reports.Satisfiable(80, 7), (formula, seed) =>
    {
        var options = new SolveOptions { Heuristic = heuristic, Seed = seed };
        foreach (var solution in Reports.Solutions(formula).Take(4))
        {
            var bits = Reports.Of(formula, options with { Analysis = "encode", Solution = solution }).Text("bits");
            Assert.Equal(
                solution, Runs.Straight(formula, options with { Analysis = "decode", Bits = bits }).Result.Model);
        }
    });

    [Fact]
    public void Exactly_one_has_codes_of_length_min_j_and_n_minus_1_under_the_complete_heuristic()
    {
        var options = new SolveOptions { Analysis = "encode", Heuristic = "complete", Solution = [-1, -2, 3, -4, -5] };
        Assert.All(Reports.Orders(5), order => Assert.Equal(
            Math.Min(1 + order.IndexOf(3), 4),
            Reports.Of(PaperFormulas.ExactlyOne(5), options with { Order = order }).Text("bits").Length));
    }

    [Fact]
    public void A_trace_marks_each_step_and_names_the_clause_that_ends_it()
    {
        var options = new SolveOptions { Analysis = "trace", Heuristic = "unit", Order = [1, 2, 3], Bits = "11" };
        var result = Runs.Straight(Chain, options).Result;
        var (report, steps) = (result.Analysis!.Value, result.Analysis.Value.Items("steps"));
        Assert.Equal((Verdict.Unknown, StopReason.Analyzed), (result.Verdict, result.Reason));
        Assert.Equal([1, 2, 3, 4], steps.Select(step => step.Number("variable")));
        Assert.Equal([false, true, true, true], steps.Select(step => step.Flag("forced")));
        Assert.Equal([-2, 3], Assert.Single(steps[2].Items("clauses")).Integers());
        Assert.Equal(("falsified", "1"), (report.Text("outcome"), report.Text("bits")));
        Assert.Equal([-4, -1], report.Integers("falsifiedClause"));
    }

    [Theory]
    [InlineData("trace", "1", "outOfBits", 2)]
    [InlineData("decode", "1", "outOfBits", 3)]
    [InlineData("decode", "", "outOfBits", 1)]
    [InlineData("decode", "10", "solution", 4)]
    public void Modify_stops_without_bits_and_Decode_only_when_it_needs_one(
        string analysis, string bits, string outcome, int steps)
    {
        var options = new SolveOptions { Analysis = analysis, Tau = 4, Order = [1, 2, 3, 4], Bits = bits };
        var report = Reports.Of(Chain, options);
        Assert.Equal((outcome, steps), (report.Text("outcome"), report.Items("steps").Length));
    }
}
