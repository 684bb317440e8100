using System.Text;
using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;
using Ppsz.Core.Proofs.Checking;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary><c>ppsz</c> without a verb, as other tools call it.</summary>
public sealed class DropInTests : IDisposable
{
    private const string Satisfiable = "p cnf 4 2\n1 0\n-1 -3 0\n";

    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    /// <summary>CBMC gives the file alone, leaves the program's own name empty, and wants every variable.</summary>
    [Fact]
    public async Task The_command_line_of_CBMC_gets_a_value_for_every_variable()
    {
        var (program, file) = (Checkout.Command, folder.Write("external-sat.cnf", Satisfiable));
        var exit = await ChildProcess.RunAsync("bash", ["-c", """exec -a "" "$0" "$1" """, program, file]);
        Assert.Equal((10, ""), (exit.Code, exit.Errors));
        Assert.Matches(@"\A(c .*\n)*s SATISFIABLE\nv 1 -?2 -3 -?4 0\n\z", exit.Output);
    }

    [Theory]
    [InlineData("--lrat --binary=true --quiet --unsat --shrink=0", "lrat", true)]
    [InlineData("--lrat --binary=false --quiet --shrink=0 --default", "lrat", false)]
    [InlineData("-q", "drat", true)]
    [InlineData("-q -f -v -v --verbose=2 --plain --strict --no-colors -s --statistics -O1 -c 99999", "drat", true)]
    [InlineData("-q --force --relaxed --conflicts=1e6 --no-lrat --no-frat --witness=1 --partial", "drat", true)]
    [InlineData("-q --no-binary --sat -t 100 --seed=3", "drat", false)]
    [InlineData("--quiet=1 --binary=0 --time=100 --threads 1", "drat", false)]
    public async Task The_command_line_of_Lean_and_others_get_the_s_line_first_and_their_proof(
        string flags, string format, bool isBinary)
    {
        var (formula, proof) = (RandomFormulas.Uniform(40, 300, 3, seed: 1), folder.PathOf("out.lrat"));
        Assert.Equal(
            new Exit(20, "s UNSATISFIABLE\n", ""), await RunAsync([folder.Write(formula), proof, .. flags.Split(' ')]));
        var bytes = File.ReadAllBytes(proof);
        Assert.Equal(isBinary, bytes.Contains((byte)0));
        Assert.Null(ProofChecker.CheckAs(format, formula, new MemoryStream(bytes), Token).Failure);

        var found = await RunAsync([.. flags.Split(' '), folder.Write("in.cnf", Satisfiable), proof]);
        Assert.Matches(@"\As SATISFIABLE\nv 1 -?2 -3 -?4 0\n\z", found.Output);
    }

    [Fact]
    public async Task A_piped_formula_is_solved_and_no_input_gets_the_help()
    {
        var input = Encoding.ASCII.GetBytes(Satisfiable);
        Assert.Equal(await RunAsync(["solve"], input), await RunAsync([], input));
        Assert.Equal(new Exit(10, "s SATISFIABLE\n", ""), await RunAsync(["-q", "-n", "--lrat"], input));
        Assert.Equal(await RunAsync("--help"), await RunAsync([], input: []));
    }

    [Fact]
    public async Task A_time_limit_gives_unknown() =>
        Assert.Equal(new Exit(0, "s UNKNOWN\n", ""), await RunAsync(folder.WriteEndless(), "-q", "-t", "1"));

    [Theory]
    [InlineData("-c 100")]
    [InlineData("--conflicts=0")]
    [InlineData("-d 100 --conflicts=1e9")]
    public async Task A_limit_on_conflicts_or_decisions_ends_the_search(string flags)
    {
        var exit = await RunAsync([folder.WriteEndless(), .. flags.Split(' ')]);
        Assert.Equal(0, exit.Code);
        Assert.Matches(@"c reason: tickLimit\n.*\ns UNKNOWN\n\z", exit.Output);
    }

    [Fact]
    public async Task Force_reads_a_short_formula_and_overwrites_another_but_not_its_own()
    {
        var (file, other) = (folder.Write("a.cnf", "p cnf 1 3\n1 0\n-1 0\n"), folder.Write("b.cnf", Satisfiable));
        Assert.Equal(20, (await RunAsync("-f", file, other)).Code);
        Assert.NotEqual(Satisfiable, File.ReadAllText(other));
        var link = File.CreateSymbolicLink(folder.PathOf("link"), file).FullName;
        (await RunAsync("-f", file, link)).AssertError("the formula's own file");
    }

    [Fact]
    public async Task The_first_cube_with_a_model_ends_the_run()
    {
        // The second cube leaves a formula that no solver will finish.
        var guarded = File.ReadLines(folder.WriteEndless()).Skip(1).Select(clause => $"2001 {clause}\n");
        var file = folder.Write("a.icnf", $"p inccnf\n{string.Concat(guarded)}a 2001 0\na -2001 0\n");
        Assert.Equal(new Exit(10, "s SATISFIABLE\n", ""), await RunAsync(file, "-q", "--no-witness"));
    }

    [Theory]
    [InlineData("a.cnf p --frat=1", "--frat is not supported")]
    [InlineData("a.cnf -w p", "Redirect standard output")]
    [InlineData("a.cnf -c 1 --tick-limit 1", "not both")]
    [InlineData("a.cnf -c -1", "--conflicts must be a whole number from 0")]
    [InlineData("a.cnf p.xz", "cannot be written as .xz")]
    [InlineData("a.cnf p.7Z", "cannot be written as .7z")]
    [InlineData("a.cnf - --json", "cannot both go to standard output")]
    [InlineData("slove a.cnf", "'slove' is neither a verb nor a file")]
    [InlineData("a.cnf b.txt", "would overwrite")]
    [InlineData("a.cnf --fast", "Unknown flag '--fast'")]
    [InlineData("a.cnf p --binary=maybe", "--binary must be true or false")]
    [InlineData("a.cnf p --proof q", "given twice")]
    public async Task A_slip_is_an_error_and_harms_no_file(string arguments, string cause)
    {
        string[] files = [folder.Write("a.cnf", Satisfiable), folder.Write("b.txt", Satisfiable)];
        (await RunAsync([.. arguments.Split(' ').Select(word => word.Contains('.')
            ? folder.PathOf(word)
            : word)])).AssertError(cause);
        Assert.All(files, file => Assert.Equal(Satisfiable, File.ReadAllText(file)));
    }
}
