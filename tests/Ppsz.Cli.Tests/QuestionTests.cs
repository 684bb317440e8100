using System.Text.Json.Nodes;
using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary>Solutions, cores, queries and names, here and through a service that the environment names.</summary>
public sealed class QuestionTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private const string Named = "c 1 Größe\nc 2 <b>\np cnf 3 3\n1 0\n-1 -2 0\n3 1 0\n";
    private const string Incremental = "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n-2 0\na 0\n";
    private const string Cubes = "p inccnf\n1 2 3 0\n-1 2 0\n-2 3 0\n-3 -1 0\n";

    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Any_number_of_solutions_is_printed_as_text_or_json()
    {
        string[] arguments =
            ["analyze", folder.Write("a.cnf", "p cnf 18 1\n1 2 0\n"), "--analysis", "solutions", "--limit", "0"];
        var lines = (await RunAsync(arguments)).Output.Split('\n');
        Assert.Equal(3 << 16, lines.Where(line => line.StartsWith(' ')).Distinct().Count());
        Assert.Contains("count: 196608", lines);
        var result = JsonNode.Parse((await RunAsync([.. arguments, "--json"])).Output)!;
        Assert.Equal(3 << 16, result["analysis"]!["solutions"]!.AsArray().Count);
        Assert.Equal(("196608", "satisfiable"), ($"{result["analysis"]!["count"]}", $"{result["verdict"]}"));
    }

    [Fact]
    public async Task An_endless_list_ends_when_nobody_reads_it()
    {
        var (program, file) = (Checkout.Command, folder.Write("a.cnf", "p cnf 99 0\n"));
        var exit = await ChildProcess.RunAsync(
            "sh", ["-c", """ "$0" analyze "$1" --analysis solutions --limit 0 | head -n 1""", program, file]);
        Assert.Equal(new Exit(0, "solutions:\n", ""), exit);
    }

    [Theory]
    [InlineData("analyze --analysis backbone --names", "frozen:\n  1 (Größe)\n  -2 (<b>)\nliquid:\n  3\n")]
    [InlineData(
        "analyze --analysis core --assume 2,3 --names", "clauses: 1 2\nminimal: true\nliterals:\n  1 (Größe)\n")]
    [InlineData("analyze --analysis solutions --project 2 --names", "solutions:\n  -2 (<b>)\ncount: 1\n")]
    [InlineData("analyze --assume 1 --names", "verdict: satisfiable\nassumptions:\n  1 (Größe)\n")]
    [InlineData("analyze --analysis trace --order 1-3 --names", "variable 1 (Größe), ")]
    [InlineData("analyze --analysis frozen-tree --variable 1 --assume 3 --dot", "label=\"assumptions: 3\";\n}")]
    [InlineData("solve --assume 2 --names", "c assumptions: 2 (<b>)\ns UNSATISFIABLE\n")]
    [InlineData("solve --names", " 0\nc 1 Größe\nc -2 <b>\n")]
    [InlineData("solve --assume 3,2", "s UNSATISFIABLE\nc failed assumptions: 2 0\n")]
    public async Task An_answer_is_printed_with_names_on_request(string arguments, string expected) => Assert.Contains(
        expected, (await RunAsync([.. arguments.Split(' '), folder.Write("a.cnf", Named)])).Output,
        StringComparison.Ordinal);

    [Fact]
    public async Task Weights_that_are_not_used_get_a_warning()
    {
        var exit = await RunAsync("analyze", folder.Write("a.cnf", "p cnf 2 1\nc p weight 1 0.3 0\n1 2 0\n"));
        Assert.StartsWith("count: 3\n", exit.Output, StringComparison.Ordinal);
        Assert.StartsWith("ppsz: warning: The file gives weights", exit.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_query_gets_an_s_line_and_the_last_gives_the_exit_code()
    {
        var file = folder.Write("a.icnf", Incremental);
        Assert.Equal(
            new Exit(10, "s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\ns SATISFIABLE\nv 1 -2 0\n", ""),
            await RunAsync(file, "-q"));
        (await RunAsync("check", file, "--model", file)).AssertError("The formula is incremental");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Without_a_verb_cubes_get_one_answer_and_strict_refuses_a_mended_file(bool isRemote)
    {
        string[] place = isRemote ? ["--server", service.Address, "--api-key", KeyedService.Key] : [];
        var file = folder.Write("a.icnf", $"{Cubes}a 1 0\na -1 -2 0\na -1 2 0\na 1 0\n");
        var found = await RunAsync([file, "-q", .. place]);
        Assert.Equal((10, "s SATISFIABLE\nv -1 -2 3 0\n"), (found.Code, found.Output));
        Assert.Equal(20, (await RunAsync(["solve", file, .. place])).Code);

        var none = await RunAsync([folder.Write("b.icnf", $"{Cubes}a 1 0\na -3 0\n"), .. place]);
        Assert.Equal(20, none.Code);
        Assert.Matches(@"\A(c .*\n)*c warning: No cube has a model.*\ns UNSATISFIABLE\n\z", none.Output);

        (await RunAsync(["--strict", folder.Write("c.cnf", "p cnf 1 1\n2 0\n"), .. place]))
            .AssertError("c.cnf: --strict refuses");
    }

    [Theory]
    [InlineData(Incremental, "")]
    [InlineData(Incremental, "-q -n")]
    [InlineData(Incremental, "--json")]
    [InlineData(Named, "--names")]
    [InlineData(Named, "--names --assume 2 --json")]
    public async Task The_environment_sends_an_unchanged_call_to_a_service(string text, string flags)
    {
        string[] arguments = [folder.Write("a.cnf", text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var remote =
            await RunAsync(arguments, [], $"PPSZ_SERVER={service.Address}", $"PPSZ_API_KEY={KeyedService.Key}");
        Assert.Equal(await RunAsync(arguments), remote with { Errors = "" });
        Assert.StartsWith("ppsz: job ", remote.Errors, StringComparison.Ordinal);
        var address = remote.Errors["ppsz: job ".Length..].Trim();
        var job = JsonNode.Parse(await service.Http.GetStringAsync(address, Token))!;
        Assert.Equal("completed", $"{job["state"]}");
    }
}
