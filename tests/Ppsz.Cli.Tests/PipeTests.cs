using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;

namespace Ppsz.Cli.Tests;

/// <summary>Pipes, links to them and the standard streams in place of files, as a shell gives them.</summary>
public sealed class PipeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cat pipe > proof & ppsz formula.cnf link; wait")]
    [InlineData("cat pipe > proof & ppsz formula.cnf pipe --lrat; wait")]
    [InlineData("ppsz <(cat formula.cnf) >(cat > proof); wait $!")]
    [InlineData("ppsz formula.cnf /dev/fd/7 7> proof")]
    [InlineData("ppsz /dev/stdin - < formula.cnf | tee proof")]
    [InlineData("ppsz --binary formula.cnf - -q | tee proof")]
    [InlineData("ppsz formula.cnf /dev/stdout --lrat | tee proof")]
    [InlineData("ppsz solve formula.cnf --proof /dev/stdout > proof; cat proof")]
    [InlineData("ppsz formula.cnf proof.bz2; bzip2 -d proof.bz2")]
    public async Task The_verdict_and_a_whole_proof_arrive(string script)
    {
        var exit = await RunAsync($"{script}; ppsz check formula.cnf --proof proof");
        Assert.Equal(0, exit.Code);
        Assert.Matches(@"\ns UNSATISFIABLE\nc .*\ns VERIFIED\n\z", exit.Output);
    }

    [Fact]
    public async Task The_checker_takes_a_formula_from_one_pipe_and_then_a_proof_from_another()
    {
        var exit = await RunAsync(
            "mkfifo first; (cat formula.cnf > first; ppsz formula.cnf link) & ppsz check first --proof link; wait");
        Assert.Contains("s VERIFIED\n", exit.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_time_limit_ends_the_wait_for_a_reader()
    {
        var exit = await RunAsync("ppsz formula.cnf link -q -t 1 && test -p link");
        Assert.Equal((0, "s UNKNOWN\n"), (exit.Code, exit.Output));
    }

    private Task<Exit> RunAsync(string script)
    {
        folder.Write(RandomFormulas.Uniform(120, 580, width: 3, seed: 1));
        const string Setup = """ppsz() { "$0" "$@"; }; cd "$1"; mkfifo pipe; ln -s pipe link""";
        return ChildProcess.RunAsync(
            "bash", ["-c", $"{Setup}; {script}", Checkout.Command, folder.PathOf("")]);
    }
}
