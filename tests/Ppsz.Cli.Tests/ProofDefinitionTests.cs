using System.Globalization;
using Ppsz.Cli.Tests.Support;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

/// <summary>Which callers get a proof that defines new variables, here and through a service.</summary>
public sealed class ProofDefinitionTests(KeyedService service) : IClassFixture<KeyedService>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Lean_gets_lrat_without_new_variables_where_solve_reasons_by_parity(bool isRemote)
    {
        var (formula, proof) = (Path.Combine(Checkout.Root, "examples", "parity.cnf"), folder.PathOf("out.lrat"));
        string[] place = isRemote ? [$"PPSZ_SERVER={service.Address}", $"PPSZ_API_KEY={KeyedService.Key}"] : [];
        var solved = await RunAsync(["solve", formula, "--proof", proof, "--proof-format", "lrat"], [], place);
        Assert.Contains("c found by: parity\nc explanation: 22 XOR constraints add up to 0 = 1", solved.Output);
        Assert.True(HighestVariable() > 44);
        Assert.EndsWith("s VERIFIED\n", (await RunAsync("check", formula, "--proof", proof)).Output);

        File.Delete(proof);
        var lean = await RunAsync([formula, proof, "--lrat", "--binary=false", "--quiet", "--shrink=0"], [], place);
        Assert.Equal(("s UNSATISFIABLE\n", 44), (lean.Output, HighestVariable()));

        int HighestVariable() => File.ReadLines(proof)
            .SelectMany(line => line.Split(' ').Skip(1).TakeWhile(word => word is not ("0" or "d")))
            .Max(word => Math.Abs(int.Parse(word, CultureInfo.InvariantCulture)));
    }
}
