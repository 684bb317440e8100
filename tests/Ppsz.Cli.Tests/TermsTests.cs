using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary>The output says once what an answer rests on.</summary>
public sealed class TermsTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Queries_under_assumptions_print_on_a_service_as_they_do_here()
    {
        string[] arguments = ["solve", folder.Write("a.icnf", "p inccnf\n1 2 0\na -1 0\na -2 0\n"), "--assume", "2"];
        var here = await RunAsync(arguments);
        Assert.Contains("c assumptions: 2\n", here.Output);
        Assert.Equal(here, await RunAsync([.. arguments, "--server", service.Address, "--api-key", KeyedService.Key]));
    }

    [Fact]
    public async Task A_limit_on_conflicts_says_what_it_was_taken_for() => Assert.Contains(
        "c advice: Conflicts and decisions are not counted; a limit of 100 stands for --tick-limit 1000000. ",
        (await RunAsync(folder.WriteEndless(), "-c", "100")).Output);
}
