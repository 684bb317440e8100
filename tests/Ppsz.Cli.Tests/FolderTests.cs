using System.Formats.Tar;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

public sealed partial class FolderTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_folder_gives_a_table_without_its_bad_and_hidden_files(bool isRemote)
    {
        folder.Write("=\"größe\".cnf", "1 0\n");
        folder.Write("bad.cnf", "p cnf 1 1\nx1 0\n");
        folder.Write(".git/packed.cnf", "2 0\n");
        folder.Write("in/no.cnf", "1 0\n-1 0\n");
        folder.WriteEndless();
        await TarFile.CreateFromDirectoryAsync(
            folder.PathOf(".git"), folder.PathOf("z.tar"), includeBaseDirectory: false, Token);
        Directory.CreateSymbolicLink(folder.PathOf("in/circle"), folder.PathOf(""));
        string[] arguments =
            [.. Solve(isRemote), "--algorithms", "general,portfolio", "--tick-limit", "1e5", "--time-limit", "2000"];

        var text = await RunAsync(arguments);
        Assert.Equal(0, text.Code);
        Assert.Contains("warning: bad.cnf is left out: line 2", text.Errors);
        Assert.Equal(
            """
            file|general|portfolio
            ="größe".cnf|SAT T|SAT T
            formula.cnf|tickLimit|tickLimit
            in/no.cnf|UNSAT T|UNSAT T
            packed.cnf|SAT T|SAT T
            solved|3 of 4|3 of 4
            PAR-2|T|T

            """,
            Gap().Replace(Seconds().Replace(text.Output.Replace("SAT   ", "SAT "), "T"), "|"));

        var json = JsonNode.Parse((await RunAsync([.. arguments, "--json"])).Output)!;
        Assert.InRange((double)json["algorithms"]![1]!["par2"]!, 1000, 2000);
        Assert.Equal(("bad.cnf", 8), ((string?)json["refused"]![0]!["name"], json["items"]!.AsArray().Count));
        var csv = (await RunAsync([.. arguments, "--csv"])).Output.Split("\r\n");
        Assert.StartsWith("\"'=\"\"größe\"\".cnf\",general,completed,satisfiable,", csv[1]);
    }

    [Fact]
    public async Task A_table_says_what_it_assumed()
    {
        folder.Write("a.cnf", "1 2 0\n");
        var exit = await RunAsync([.. Solve(isRemote: false), "--assume", "-1,-2"]);
        Assert.EndsWith("\nEvery verdict is under the assumptions -1 -2.\n", exit.Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_damaged_tar_is_left_out_whole(bool isRemote)
    {
        folder.Write("a.cnf", "1 0\n");
        folder.Write(".packed/inner.cnf", "2 0\n");
        var tar = folder.PathOf("damaged.tar");
        await TarFile.CreateFromDirectoryAsync(folder.PathOf(".packed"), tar, includeBaseDirectory: false, Token);
        await File.AppendAllTextAsync(tar, "more", Token);

        var exit = await RunAsync([.. Solve(isRemote), "--json"]);
        var table = JsonNode.Parse(exit.Output)!;
        Assert.Equal(["a.cnf"], NamesIn(table["items"]));
        Assert.Equal(["damaged.tar"], NamesIn(table["refused"]));
        Assert.Equal((1, true), ((int)table["algorithms"]![0]!["jobs"]!, (bool?)table["algorithms"]![0]!["assist"]));
        Assert.DoesNotContain("inner.cnf", exit.Errors);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_folder_that_cannot_be_read_is_one_refused_entry(bool isRemote)
    {
        folder.Write("a.cnf", "1 0\n");
        folder.Write("in/locked/b.cnf", "1 0\n");
        folder.Write("in/z.cnf", "1 0\n");
        await ChildProcess.RunAsync("chmod", ["0", folder.PathOf("in/locked")]);

        // Root reads any folder, unless it gives that right up.
        string[] asUser =
            Environment.IsPrivilegedProcess ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
        var exit = await ChildProcess.RunAsync(
            "env", [.. asUser, "dotnet", $"{Checkout.Command}.dll", .. Solve(isRemote), "--json"]);
        await ChildProcess.RunAsync("chmod", ["700", folder.PathOf("in/locked")]);

        Assert.Contains("warning: in/locked/ is left out", exit.Errors);
        var table = JsonNode.Parse(exit.Output)!;
        Assert.Equal(["a.cnf", "in/z.cnf"], NamesIn(table["items"]));
        Assert.Equal(["in/locked/"], NamesIn(table["refused"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_pipe_without_a_writer_is_refused_and_not_waited_for(bool isRemote)
    {
        File.CreateSymbolicLink(folder.PathOf("link.cnf"), folder.Write("a.cnf", "1 0\n"));
        await ChildProcess.RunAsync("mkfifo", [folder.PathOf("pipe")]);
        File.CreateSymbolicLink(folder.PathOf("to-pipe"), "pipe");

        using var ppsz = Start([.. Solve(isRemote), "--json"]);
        var table = JsonNode.Parse((await ppsz.EndAsync().WaitAsync(TimeSpan.FromMinutes(1), Token)).Output)!;
        Assert.Equal(["a.cnf", "link.cnf"], NamesIn(table["items"]));
        Assert.Equal(["pipe", "to-pipe"], NamesIn(table["refused"]));
    }

    [Fact]
    public async Task A_relative_link_is_followed_in_a_folder_that_is_reached_by_a_link()
    {
        folder.Write("data/a.cnf", "1 0\n");
        Directory.CreateDirectory(folder.PathOf("data/easy"));
        File.CreateSymbolicLink(folder.PathOf("data/easy/link.cnf"), "../a.cnf");
        await ChildProcess.RunAsync("mkfifo", [folder.PathOf("data/pipe")]);
        File.CreateSymbolicLink(folder.PathOf("data/easy/to-pipe"), "../pipe");
        File.CreateSymbolicLink(folder.PathOf("data/easy/circle"), "circle");
        Directory.CreateSymbolicLink(folder.PathOf("easy"), folder.PathOf("data/easy"));
        folder.Write("a.cnf", "");

        using var ppsz = Start(["solve", folder.PathOf("easy"), "--json"]);
        var table = JsonNode.Parse((await ppsz.EndAsync().WaitAsync(TimeSpan.FromMinutes(1), Token)).Output)!;
        Assert.Equal(["link.cnf"], NamesIn(table["items"]));
        Assert.Equal(["circle", "to-pipe"], NamesIn(table["refused"]));
    }

    [Theory]
    [InlineData(false, " ticks")]
    [InlineData(true, "1 of 2 jobs")]
    public async Task Ctrl_C_cancels_the_rest_and_prints_what_there_is(bool isRemote, string sign)
    {
        folder.Write("a.cnf", "1 0\n");
        folder.WriteEndless();
        using var ppsz = Start([.. Solve(isRemote), "--csv", "--progress"]);
        await ppsz.SeeAsync(isRemote ? sign : "a.cnf, general");
        await ppsz.SeeAsync(sign);
        await ppsz.SignalAsync("INT");
        var rows = (await ppsz.EndAsync()).Output.Split("\r\n");
        Assert.StartsWith("a.cnf,general,completed,satisfiable,", rows[1]);
        Assert.StartsWith("formula.cnf,general,cancelled,", rows[2]);
    }

    [Fact]
    public async Task A_job_that_was_deleted_meanwhile_is_marked()
    {
        folder.Write("deleted.cnf", "1 0\n");
        folder.WriteEndless();
        using var ppsz = Start(Solve(isRemote: true));
        var job = await service.JobAsync("deleted.cnf", "completed");
        (await service.Http.DeleteAsync($"api/v1/jobs/{job["id"]}", Token)).EnsureSuccessStatusCode();
        await ppsz.SeeAsync("ppsz: set ");
        await ppsz.SignalAsync("INT");
        Assert.Matches(
            @"\ndeleted.cnf +SAT .* s \*\n(.*\n)+\* Resumed or deleted later: 1 ", (await ppsz.EndAsync()).Output);
    }

    [Fact]
    public async Task Misuse_is_named()
    {
        (await RunAsync(Solve(isRemote: false))).AssertError("has no formula");
        (await RunAsync(Solve(isRemote: true))).AssertError("has no formula");
        var file = folder.Write("a.cnf", "1 0\n");
        (await RunAsync("solve", file, "--csv")).AssertError("--csv needs a folder");
        (await RunAsync([.. Solve(isRemote: false), "--proof", folder.PathOf("p")])).AssertError("a single formula");
        (await RunAsync([.. Solve(isRemote: true), "--algorithms", "x"])).AssertError("--algorithms must be some of");
    }

    private static IEnumerable<string> NamesIn(JsonNode? list) => list!.AsArray().Select(item => $"{item!["name"]}");

    [GeneratedRegex(@"\d+\.\d{3} s")]
    private static partial Regex Seconds();

    [GeneratedRegex("  +")]
    private static partial Regex Gap();

    private string[] Solve(bool isRemote) => isRemote
        ? ["solve", folder.PathOf(""), "--server", service.Address, "--api-key", KeyedService.Key]
        : ["solve", folder.PathOf("")];
}
