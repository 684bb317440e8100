using System.Text;
using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;
using static Ppsz.Cli.Tests.Support.Checkout;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

public sealed class CheckTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("true")]
    [InlineData("false")]
    public async Task Our_model_is_verified_but_not_against_other_assumptions(string json)
    {
        var model = Encoding.ASCII.GetBytes(
            (await RunAsync("solve", Satisfiable, "--assume", "1", "--json", json)).Output);
        AssertVerdict(await RunAsync(["check", Satisfiable, "--model", "-"], model), null);
        AssertVerdict(await RunAsync(["check", Satisfiable, "--model", "-", "--assume", "2"], model), "clause 86 (2)");
    }

    [Theory]
    [InlineData("SAT\r\n-3 2 1 0\r\n", null)]
    [InlineData("""{"state": "completed", "result": {"model": [1, 2, -3]}}""", null)]
    [InlineData("s SATISFIABLE\nv 1 2\nv 3 0\n", "clause 3 (-1 -3)")]
    [InlineData("v 1 2 0\n", "clause 3 (-1 -3)")]
    [InlineData("v 1 -1 2 3 0\n", "both 1 and -1")]
    [InlineData("v 1 2 -3 -2147483648 0\n", "variables are 1 to 3")]
    public async Task A_model_is_judged_by_the_clauses(string model, string? failure) =>
        AssertVerdict(await RunAsync("check", Fixture("clean.cnf"), "--model", folder.Write("model", model)), failure);

    [Theory]
    [InlineData("s UNSATISFIABLE\n", "no model")]
    [InlineData("""{"verdict": "unknown"}""", "no model")]
    [InlineData("""{"model": [1, "2"]}""", "malformed")]
    [InlineData("v 1 two 0\n", "Line 1")]
    [InlineData("v 1 0\nv 2 -3 0\n", "Line 2")]
    public async Task What_is_no_model_is_an_error(string model, string cause) =>
        (await RunAsync("check", Fixture("clean.cnf"), "--model", folder.Write("model", model))).AssertError(cause);

    [Fact]
    public async Task It_needs_exactly_one_answer_and_sound_assumptions()
    {
        (await RunAsync("check", Satisfiable)).AssertError("either --model");
        (await RunAsync("check", "--proof", "-")).AssertError("both come from standard input");
        (await RunAsync("check", Satisfiable, "--proof", "-", "--assume", "31")).AssertError("from 1 to 30");
    }

    [Fact]
    public async Task Our_proof_is_verified_and_a_tampered_one_is_not()
    {
        var (formula, proof) =
            (folder.Write(RandomFormulas.Uniform(120, 580, width: 3, seed: 1)), folder.PathOf("proof"));
        Assert.Equal(20, (await RunAsync("solve", formula, "--proof", proof)).Code);
        AssertVerdict(await RunAsync("check", formula, "--proof", proof), null);

        var lines = File.ReadAllLines(proof);
        AssertVerdict(await CheckAsync(lines[..(lines.Length / 4)]), "ends before");
        AssertVerdict(await CheckAsync([lines[0], "0", .. lines[1..]]), "line 2: The empty clause");
        AssertVerdict(await CheckAsync(lines[(lines.Length / 2)..]), "does not follow");

        Task<Exit> CheckAsync(string[] tampered) =>
            RunAsync("check", formula, "--proof", folder.Write("tampered", string.Join('\n', tampered)));
    }

    [Fact]
    public async Task A_proof_under_assumptions_needs_them_to_be_checked()
    {
        var proof = folder.PathOf("proof");
        Assert.Equal(20, (await RunAsync("solve", Satisfiable, "--assume", "1,4", "--proof", proof)).Code);
        AssertVerdict(await RunAsync("check", Satisfiable, "--assume", "1,4", "--proof", proof), null);
        Assert.EndsWith(
            "s NOT VERIFIED\n",
            (await RunAsync("check", Satisfiable, "--proof", proof)).Output,
            StringComparison.Ordinal);
    }

    private static void AssertVerdict(Exit exit, string? failure)
    {
        Assert.EndsWith(failure is null ? "s VERIFIED\n" : "s NOT VERIFIED\n", exit.Output, StringComparison.Ordinal);
        Assert.Contains(failure ?? "", exit.Output, StringComparison.Ordinal);
        Assert.Equal(failure is null ? 0 : 1, exit.Code);
    }
}
