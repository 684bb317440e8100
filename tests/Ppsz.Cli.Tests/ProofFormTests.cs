using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;
using static Ppsz.Cli.Tests.Support.Checkout;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

public sealed class ProofFormTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private readonly TempFolder folder = new();

    private string Formula => field ??= folder.Write(RandomFormulas.Uniform(120, 580, width: 3, seed: 1));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("drat", "true", "proof", "^a")]
    [InlineData("lrat", "true", "proof", "^[ad]")]
    [InlineData("lrat", "false", "proof", "^58[01] ")]
    [InlineData("drat", "false", "proof.gz", "^\u001f")]
    [InlineData("drat", "true", "proof.bz2", "^BZh")]
    [InlineData("lrat", "true", "proof.zst", @"^\(./")]
    public async Task Each_form_is_written_here_and_by_a_service_and_is_verified(
        string format, string binary, string name, string start)
    {
        var proof = folder.PathOf(name);
        string[][] places = [[], ["--server", service.Address, "--api-key", KeyedService.Key]];
        foreach (var place in places)
        {
            var exit = await RunAsync(
                ["solve", Formula, "--proof", proof, "--proof-format", format, "--binary-proof", binary, .. place]);
            Assert.Equal((20, ""), (exit.Code, exit.Errors));
            Assert.Matches(start, File.ReadAllText(proof));
            Assert.Equal(0, (await RunAsync(["check", Formula, "--proof", "-"], File.ReadAllBytes(proof))).Code);
            Assert.Equal(0, (await RunAsync("check", Formula, "--proof", proof, "--proof-format", format)).Code);
            File.Delete(proof);
        }
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task A_dsr_proof_breaks_symmetry_here_and_on_a_service(string binary)
    {
        var (formula, proof) = (Unsatisfiable, folder.PathOf("proof"));
        string[][] places = [[], ["--server", service.Address, "--api-key", KeyedService.Key]];
        foreach (var place in places)
        {
            var exit = await RunAsync(
                ["solve", formula, "--proof", proof, "--proof-format", "dsr", "--binary-proof", binary, .. place]);
            Assert.Contains("c found by: symmetry", exit.Output);
            var check = await RunAsync("check", formula, "--proof", proof);
            Assert.EndsWith("by substitution\ns VERIFIED\n", check.Output);
            File.Delete(proof);
        }
    }

    [Fact]
    public async Task The_flags_need_a_path_and_a_known_format()
    {
        (await RunAsync("solve", Satisfiable, "--binary-proof")).AssertError("--binary-proof needs --proof PATH");
        (await RunAsync("solve", Satisfiable, "--proof", folder.PathOf("proof"), "--proof-format", "frat"))
            .AssertError("--proof-format must be drat, lrat or dsr");
    }

    [Fact]
    public async Task An_unreadable_proof_is_an_error()
    {
        var proof = folder.PathOf("proof.zst");
        Assert.Equal(20, (await RunAsync("solve", Formula, "--proof", proof)).Code);

        // Not the solver's own DRAT, whose first two lines may happen to read as one wrong step of LRAT.
        var drat = folder.Write("proof.drat", "-1 2 0\n0\n");
        (await RunAsync("check", Formula, "--proof", drat, "--proof-format", "lrat")).AssertError("line 1");
        File.WriteAllBytes(proof, File.ReadAllBytes(proof)[..^1]);
        (await RunAsync("check", Formula, "--proof", proof)).AssertError("proof.zst: The zstd archive");
        (await RunAsync("check", Formula, "--proof", Formula)).AssertError("line 1: 'p'");
    }

    [Fact]
    public async Task Ctrl_C_ends_the_making_of_lrat_and_the_verdict_stands()
    {
        // Nobody reads the pipe, so the command cannot finish by itself.
        var formula = folder.Write(RandomFormulas.Uniform(180, 820, width: 3, seed: 1));
        var pipe = folder.PathOf("pipe");
        await ChildProcess.RunAsync("mkfifo", [pipe]);
        using var held = new FileStream(pipe, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        using var ppsz = Start(["solve", formula, "--progress", "--proof", pipe, "--proof-format", "lrat"]);
        await ppsz.SeeAsync("making LRAT");
        await ppsz.SignalAsync("INT");
        var exit = await ppsz.EndAsync();
        Assert.Equal(20, exit.Code);
        Assert.Contains("There is no proof. The command was stopped", exit.Errors, StringComparison.Ordinal);
    }
}
