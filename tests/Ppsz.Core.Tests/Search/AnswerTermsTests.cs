using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

/// <summary>An answer says what it rests on, and how far it got.</summary>
public sealed class AnswerTermsTests
{
    [Fact]
    public void The_text_names_the_assumptions_and_the_projection_in_comments()
    {
        var options = new SolveOptions { Analysis = "count", Assume = [-1], Project = [2, 3] };
        var result = Runs.Straight(Formula.FromClauses([[1, 2], [-2, 3]]), options).Result;
        using var text = new MemoryStream();

        CompetitionText.Write(result with { Names = new Dictionary<int, string> { [1] = "Öl\ns", [3] = "Gas" } }, text);

        Assert.Contains(
            "\nc assumptions: -1 (Öl s)\nc projection: 2 3 (Gas)\ns SATISFIABLE\nv -1 2 3 0\n",
            Encoding.UTF8.GetString(text.ToArray()),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("analysis=count")]
    [InlineData("analysis=count&assume=1")]
    [InlineData("analysis=solutions&limit=0")]
    public void A_cut_analysis_that_has_found_a_solution_is_satisfiable(string query)
    {
        var formula = SmallFormulas.Uniform(1, 200, 500);

        var result = Runs.Straight(formula, EveryRow.Options(query) with { TickLimit = 2_000_000 }).Result;

        Assert.Equal((Verdict.Satisfiable, StopReason.TickLimit), (result.Verdict, result.Reason));
        Assert.True(formula.IsSatisfiedBy([.. result.Model!]));
        Assert.True(result.Analysis!.Value.GetProperty("lowerBound").GetBoolean());
        Assert.NotEqual("0", result.Analysis.Value.GetProperty("count").GetString());
        Assert.Contains("tickLimit", result.Advice, StringComparison.Ordinal);
    }
}
