using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Search;

public class OptionTableTests
{
    [Fact]
    public void Options_are_read_from_text()
    {
        var options = new SolveOptions().With("leadShare", "0.25").With("tickLimit", "1e6").With("proof", "").With("assume", "1, -2");

        Assert.Equal((0.25, 1_000_000L, true), (options.LeadShare, options.TickLimit, options.Proof));
        Assert.Equal([1, -2], options.Assume);
    }

    [Fact]
    public void Lists_of_variables_take_ranges()
    {
        var options = new SolveOptions().With("project", "1-3, 7 9-9").With("order", "5,1-2");

        Assert.Equal([1, 2, 3, 7, 9], options.Project);
        Assert.Equal([5, 1, 2], options.Order);
    }

    [Theory]
    [InlineData("project")]
    [InlineData("order")]
    [InlineData("assume")]
    public void The_examples_in_a_refusal_are_accepted(string name)
    {
        var asked = new SolveOptions { Analysis = name == "order" ? "trace" : "count" };
        var refusal = Assert.Throws<OptionException>(() => asked.With(name, "x")).Message;

        Assert.All(
            refusal.Split("such as ")[1].Split(", not")[0].Split(" or "),
            example => Assert.NotEqual(asked, Solver.Check(asked.With(name, example))));
    }

    [Theory]
    [InlineData("project", "6-1", "variables such as")]
    [InlineData("project", "1-2-3", "variables such as")]
    [InlineData("project", "0-2147483647", "up to 1000000 variables")]
    [InlineData("project", "1-600000,1-600000", "up to 1000000 variables")]
    [InlineData("assume", "1-2", "a list of literals")]
    [InlineData("timelimit", "1", "Unknown option")]
    [InlineData("timeLimit", "1,5", "a number")]
    [InlineData("timeLimit", "NaN", "above 0")]
    [InlineData("timeLimit", "0", "above 0")]
    [InlineData("tickLimit", "1.5", "a whole number")]
    [InlineData("leadShare", "1.5", "at least 0")]
    [InlineData("tau", "0", "from 1")]
    [InlineData("shards", "0", "from 1")]
    [InlineData("proof", "perhaps", "true or false")]
    [InlineData("proofFormat", "frat", "drat, lrat or dsr")]
    [InlineData("assume", "1,x", "a list of literals")]
    [InlineData("assume", "0", "0 is none")]
    [InlineData("assume", "-3", "2 variables")]
    [InlineData("algorithm", "dpll", "general")]
    [InlineData("heuristic", "lucky", "probe")]
    [InlineData("resolvents", "1", "does not apply")]
    public void A_bad_option_is_refused_with_its_name_and_the_cause(string name, string text, string cause)
    {
        var formula = Formula.FromClauses([[1, 2]]);
        var error = Assert.Throws<OptionException>(() => Solver.Check(new SolveOptions().With(name, text), formula));

        Assert.Equal(name, error.Option);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
