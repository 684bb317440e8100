using System.Text;
using System.Text.Json;
using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;
using static Ppsz.Cli.Tests.Support.Checkout;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary>The verbs analyze, bounds and generate.</summary>
public sealed class PapersTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_generated_unique_formula_has_the_one_solution_that_it_reveals()
    {
        var formula = (await RunAsync("generate", "unique", "--variables", "30", "--seed", "5", "--reveal")).Output;
        var exit = await RunAsync(["analyze"], Encoding.ASCII.GetBytes(formula));
        Assert.Equal((0, ""), (exit.Code, exit.Errors));
        Assert.StartsWith("count: 1\nlowerBound: false\n", exit.Output);
        Assert.Contains($"\n{formula.Split('\n')[1].Replace("c solution", "model")}\n", exit.Output);
    }

    [Fact]
    public async Task A_uniform_formula_is_at_the_threshold_by_default() =>
        Assert.Contains("\np cnf 100 426\n", (await RunAsync("generate", "uniform", "--variables", "100")).Output);

    [Fact]
    public async Task A_count_that_a_limit_stops_says_that_it_is_a_lower_bound()
    {
        var file = folder.Write(RandomFormulas.Uniform(variables: 300, clauses: 600, width: 3, seed: 1));
        var result = JsonElement.Parse((await RunAsync("analyze", file, "--tick-limit", "3000000", "--json")).Output);
        Assert.Equal("tickLimit", result.GetProperty("reason").GetString());
        Assert.True(result.GetProperty("analysis").GetProperty("lowerBound").GetBoolean());
    }

    [Fact]
    public async Task A_tree_is_printed_as_text_and_for_Graphviz()
    {
        var file = folder.Write(PaperFormulas.CriticalTree());
        string[] arguments = ["analyze", file, .. "--analysis critical-tree --variable 1 --solution 1,2,3,4,5,6".Split()];
        Assert.Contains(
            "root:\n  variable 1, literal 1, clause 1 -2 -3\n    variable 2, ", (await RunAsync(arguments)).Output);
        Assert.StartsWith("digraph tree {\n", (await RunAsync([.. arguments, "--dot"])).Output);
    }

    [Fact]
    public async Task Bounds_take_a_fraction_for_delta()
    {
        Assert.Contains("\nbase: 1.327886\n", (await RunAsync("bounds", "--delta", "1/480")).Output);
        var report = JsonElement.Parse((await RunAsync("bounds", "--k", "4", "--variables", "100", "--json")).Output);
        Assert.Equal(82, report.GetProperty("finite").GetProperty("cutoff").GetInt32());
    }

    [Theory]
    [InlineData("bounds --k 2", "--k must be from 3")]
    [InlineData("bounds --delta half", "--delta must be a number")]
    [InlineData("generate prime", "Unknown kind 'prime'")]
    [InlineData("generate or --seed 1", "--seed does not apply to or")]
    [InlineData("generate uniform --variables 2", "The width must be")]
    [InlineData("analyze FILE --analysis cost", "at most 10 variables")]
    [InlineData("analyze FILE --limit 3", "--limit does not apply to analysis count")]
    [InlineData("analyze FILE --dot", "--dot goes only with")]
    [InlineData("analyze FILE --analysis frozen-tree --variable 1 --dot", "is liquid")]
    public async Task A_mistake_is_one_line_with_its_cause(string command, string cause) =>
        (await RunAsync([.. command.Split(' ').Select(word => word == "FILE" ? Satisfiable : word)])).AssertError(cause);
}
