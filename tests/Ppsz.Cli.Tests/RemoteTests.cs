using System.Net;
using System.Net.Sockets;
using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Generators;
using static Ppsz.Cli.Tests.Support.Checkout;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

public sealed class RemoteTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private readonly TempFolder folder = new();

    private string[] Remote => ["solve", "--server", service.Address, "--api-key", KeyedService.Key];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("clean.cnf.bz2", "")]
    [InlineData("more-clauses.cnf", "--json")]
    [InlineData("fewer-clauses.cnf", "--lenient --assume -3,1 --json")]
    [InlineData("bad-token.cnf", "")]
    [InlineData("utf16.json", "--time-limit 50")]
    [InlineData("clean.cnf", "--lead-share 7")]
    [InlineData("clean.cnf", "--assume 9")]
    public async Task Output_warnings_errors_and_exit_code_are_those_of_a_local_run(string name, string flags)
    {
        string[] arguments = [Fixture(name), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        Assert.Equal(await RunAsync(["solve", .. arguments]), await RunAsync([.. Remote, .. arguments]));
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("--algorithm general --assist")]
    [InlineData("--algorithm general")]
    [InlineData("--assist false --json")]
    public async Task A_job_is_assisted_just_when_a_local_run_is(string flags)
    {
        string[] arguments = [Adder, "--tick-limit", "1e8", .. flags.Split(' ')];
        Assert.Equal(await RunAsync(["solve", .. arguments]), await RunAsync([.. Remote, .. arguments]));
    }

    [Fact]
    public async Task The_options_in_json_reach_the_service()
    {
        var file = folder.Write("a.json", """{"clauses": [[1]], "assume": [-1], "name": "from JSON", "priority": 4}""");
        Assert.Equal(20, (await RunAsync([.. Remote, file])).Code);
        Assert.Equal(4, (int?)(await service.JobAsync("from JSON", "completed"))["priority"]);
    }

    [Fact]
    public async Task A_tick_limit_stops_at_the_same_tick()
    {
        string[] arguments = [folder.WriteEndless(), "--tick-limit", "1000000"];
        Assert.Equal(await RunAsync(["solve", .. arguments]), await RunAsync([.. Remote, .. arguments]));
    }

    [Fact]
    public async Task Standard_input_is_sent_with_the_key_from_the_environment_and_the_job_flags()
    {
        string[] arguments = ["solve", "--server", $"{service.Address}/", "--name", "Übung & more", "--priority", "-3"];
        (await RunAsync(arguments, File.ReadAllBytes(Satisfiable))).AssertError("PPSZ_API_KEY");
        Assert.Equal(
            10, (await RunAsync(arguments, File.ReadAllBytes(Satisfiable), $"PPSZ_API_KEY={KeyedService.Key}")).Code);
        Assert.Equal(-3, (int?)(await service.JobAsync("Übung & more", "completed"))["priority"]);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("3")]
    public async Task The_proof_is_downloaded(string shards)
    {
        var (formula, proof) =
            (folder.Write(RandomFormulas.Uniform(200, 900, width: 3, seed: 1)), folder.PathOf("proof"));
        Assert.Equal(20, (await RunAsync([.. Remote, formula, "--proof", proof, "--shards", shards])).Code);
        Assert.Equal(0, (await RunAsync("check", formula, "--proof", proof)).Code);
        Assert.Equal(10, (await RunAsync([.. Remote, Satisfiable, "--proof", proof])).Code);
        Assert.False(File.Exists(proof));
    }

    [Fact]
    public async Task A_hopeless_run_is_advised_in_flags()
    {
        using var ppsz = Start([.. Remote, folder.WriteEndless(), "--algorithm", "general", "--progress"]);
        await ppsz.SeeAsync("Try --assist.");
        await ppsz.SignalAsync("INT");
        Assert.Matches("c advice: .* Try --assist.\n", (await ppsz.EndAsync()).Output);
    }

    [Fact]
    public async Task Ctrl_C_cancels_the_job()
    {
        using var ppsz = Start([.. Remote, folder.WriteEndless(), "--name", "interrupted", "--progress"]);
        await ppsz.SeeAsync("ticks");
        await ppsz.SignalAsync("INT");
        var exit = await ppsz.EndAsync();
        Assert.Equal(0, exit.Code);
        Assert.Matches("c reason: cancelled\n.*\ns UNKNOWN\n", exit.Output);
        await service.JobAsync("interrupted", "cancelled");
    }

    [Fact]
    public async Task It_follows_its_job_across_a_restart_until_the_job_is_deleted()
    {
        using var ppsz = Start([.. Remote, folder.WriteEndless(), "--name", "restarted", "--progress"]);
        await ppsz.SeeAsync("ticks");
        await service.StopAsync();
        await ppsz.SeeAsync("reconnecting");
        await service.StartAsync();
        var job = $"api/v1/jobs/{(await service.JobAsync("restarted", "running"))["id"]}";
        await service.Http.PostAsync($"{job}/pause", null, TestContext.Current.CancellationToken);
        await ppsz.SeeAsync("paused");
        await service.Http.DeleteAsync(job, TestContext.Current.CancellationToken);
        var exit = await ppsz.EndAsync();
        Assert.Equal((1, ""), (exit.Code, exit.Output));
        Assert.Contains("was deleted", exit.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_service_limits_show_as_a_warning_or_an_error()
    {
        await using var strict = new KeyedService();
        await strict.StartAsync("Ppsz__Limits__MaxProofBytes=1024", "Ppsz__Limits__MaxFormulaBytes=20000");
        string[] remote = ["solve", "--server", strict.Address, "--api-key", KeyedService.Key];
        var exit = await RunAsync(
            [.. remote, folder.Write(RandomFormulas.Uniform(150, 700, 3, seed: 1)), "--proof", folder.PathOf("proof")]);
        Assert.Equal((20, false), (exit.Code, File.Exists(folder.PathOf("proof"))));
        Assert.StartsWith("ppsz: warning: There is no proof.", exit.Errors, StringComparison.Ordinal);
        (await RunAsync([.. remote, folder.Write("large.cnf", new string(' ', 20 << 20))])).AssertError(
            "limit of 20000 bytes");
    }

    [Fact]
    public async Task Only_the_form_without_a_verb_asks_that_its_job_be_cancelled_when_unwatched()
    {
        await RunAsync([Satisfiable, "--name", "tied", .. Remote[1..]]);
        await RunAsync([.. Remote, Satisfiable, "--name", "free"]);
        Assert.Equal(15, (double?)(await service.JobAsync("tied", "completed"))["cancelUnwatched"]);
        Assert.Null((await service.JobAsync("free", "completed"))["cancelUnwatched"]);
    }

    [Fact]
    public async Task The_job_of_a_killed_command_without_a_verb_is_cancelled()
    {
        using var ppsz = Start([folder.WriteEndless(), "--name", "orphaned", .. Remote[1..]]);
        await service.JobAsync("orphaned", "running");
        await ppsz.SignalAsync("KILL");
        await ppsz.EndAsync();

        // This shortens the wait, if the command has asked for one.
        await service.ExecuteAsync(
            "UPDATE ppsz.jobs SET cancel_unwatched = cancel_unwatched / 15 WHERE name = 'orphaned'");
        var job = await service.JobAsync("orphaned", "cancelled");
        Assert.StartsWith("Nobody watched the job", $"{job["result"]!["advice"]}", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_service_that_refuses_cancelUnwatched_is_asked_again_without()
    {
        using var release = new ReleasedService();
        var exit = await RunAsync(Unsatisfiable, "-q", "--server", release.Address);
        Assert.Equal((20, "s UNSATISFIABLE\n", 1), (exit.Code, exit.Output, release.Refusals));
    }

    [Fact]
    public async Task A_wrong_address_is_an_error_at_once()
    {
        // Bound, so that the port is ours, but not listening.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        (await RunAsync("solve", Satisfiable, "--server", $"http://{closed.LocalEndPoint}")).AssertError("Cannot reach");
        (await RunAsync("solve", Satisfiable, "--server", $"{service.Address}/elsewhere")).AssertError("/elsewhere");
        (await RunAsync("solve", Satisfiable, "--server", "solver:8080")).AssertError("--server must be");
    }
}
