using System.Text;
using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.Checkout;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary>The API's JSON bodies as the formula of a verb.</summary>
public sealed class JsonInputTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve", """{"clauses": [[1, 2]], "assume": [-1, -2]}""", "s UNSATISFIABLE", "")]
    [InlineData("solve", """{"dimacs": "p cnf 1 2\n1 0\n", "lenient": true}""", "v 1 0", "only 1 of 2")]
    [InlineData("solve --assume -1", """{"clauses": [[1, 2]], "assume": [1]}""", "v -1 2 0", "--assume replaces")]
    [InlineData("solve", """{"clauses": [[1]], "shards": 2}""", "v 1 0", "shards has no effect")]
    [InlineData("analyze --json", """{"clauses": [[1]], "analysis": "backbone"}""", "\"frozen\"", "")]
    [InlineData("analyze", """{"clauses": [[1, 2]], "algorithm": "ppz"}""", "3", "algorithm has no effect")]
    [InlineData("solve --resolvents 10", """{"clauses": [[1]], "algorithm": "comb"}""", "v 1 0", "")]
    [InlineData("solve --heuristic unit", """{"clauses": [[1]], "algorithm": "ppsz"}""", "v 1 0", "")]
    [InlineData("analyze --analysis frozen-tree", """{"clauses": [[1]], "variable": 1}""", "satisfiable", "")]
    [InlineData("analyze --dot", """{"clauses": [[1]], "analysis": "frozen-tree", "variable": 1}""", "digraph", "")]
    [InlineData("analyze --variable 1 --dot", """{"clauses": [[1]], "analysis": "frozen-tree"}""", "digraph", "")]
    [InlineData("solve", "{\"format\": \"dimacs\"}\np cnf 1 1\n1 0", "v 1 0", "above the header is skipped")]
    public async Task An_option_is_used_or_warned_of(string command, string json, string output, string warning)
    {
        var exit = await RunAsync(command.Split(' '), Encoding.UTF8.GetBytes(json));
        Assert.Contains(output, exit.Output, StringComparison.Ordinal);
        Assert.Matches(warning == "" ? @"\A\z" : $@"\Appsz: warning: .*{warning}.*\n\z", exit.Errors);
    }

    [Theory]
    [InlineData("""{"clauses": [[1]], "colour": "red"}""", "Unknown option 'colour'")]
    [InlineData("""{"clauses": [[1]], "tau": 2, "tau": 3}""", "given twice")]
    [InlineData("""{"clauses": [[1]], "timeLimit": -1}""", "must be above 0")]
    [InlineData("""{"timeLimit": 1}""", "no formula")]
    public async Task Bad_json_is_an_error(string json, string cause) =>
        (await RunAsync("solve", folder.Write("bad.json", json))).AssertError(cause);

    [Theory]
    [InlineData("solve --resolvents -1", "must be from 0")]
    [InlineData("solve --algorithm general --resolvents 10", "does not apply")]
    [InlineData("solve --algorithm best", "Unknown algorithm")]
    [InlineData("solve --lead-share 0.5 --resolvents 10", "does not apply")]
    [InlineData("analyze --depth 99", "must be from 0")]
    [InlineData("analyze --analysis backbone --dot", "--dot goes only")]
    [InlineData("analyze --json --dot", "--dot goes only")]
    public async Task A_flag_that_no_json_can_mend_is_refused_before_any_input(string command, string cause) =>
        (await RunAsync([.. command.Split(' '), "missing.cnf"])).AssertError(cause);

    [Theory]
    [InlineData("solve --resolvents 10", "does not apply")]
    [InlineData("analyze --analysis frozen-tree", "must be given")]
    [InlineData("analyze --dot", "--dot goes only")]
    public async Task Any_other_is_refused_before_the_clauses_are_read(string command, string cause) =>
        (await RunAsync([.. command.Split(' '), folder.Write("bad.cnf", "p cnf 1 1\nnonsense")])).AssertError(cause);

    [Fact]
    public async Task The_time_limit_in_json_holds()
    {
        var dimacs = File.ReadAllText(folder.WriteEndless()).ReplaceLineEndings(@"\n");
        var exit = await RunAsync("solve", folder.Write("a.json", $$"""{"dimacs": "{{dimacs}}", "timeLimit": 0.2}"""));
        Assert.Contains("c reason: timeLimit", exit.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_model_is_checked_against_json_and_its_assumptions()
    {
        var model = folder.Write("model", (await RunAsync("solve", Fixture("utf16.json"))).Output);
        Assert.Equal(0, (await RunAsync("check", Fixture("utf16.json"), "--model", model)).Code);
        var assuming = folder.Write("a.json", """{"clauses": [[1, 2]], "assume": [-1]}""");
        Assert.EndsWith(
            "s NOT VERIFIED\n", (await RunAsync("check", assuming, "--model", model)).Output, StringComparison.Ordinal);
    }
}
