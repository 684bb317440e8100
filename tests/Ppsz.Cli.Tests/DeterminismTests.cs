using Ppsz.Cli.Tests.Support;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using static Ppsz.Cli.Tests.Support.PpszProcess;

namespace Ppsz.Cli.Tests;

public class DeterminismTests
{
    private const string WithoutAvx512 = "DOTNET_EnableAVX512=0";
    private const string WithoutAvx2 = "DOTNET_EnableAVX2=0";

    private static readonly Dictionary<string, Func<Formula>> Formulas = new()
    {
        ["3-SAT with a model"] = () => RandomFormulas.Uniform(250, 1000, width: 3, seed: 1),
        ["3-SAT without one"] = () => RandomFormulas.Uniform(200, 900, width: 3, seed: 1),
        ["5-SAT"] = () => RandomFormulas.Uniform(45, 960, width: 5, seed: 1),
        ["pigeonhole"] = () => Colouring(8, colours: 7, (_, _) => true),
        ["large sparse colouring"] = () =>
            Colouring(600, colours: 4, (u, v) => (u * u + (31 * v * v) + (u * v)) % 101 == 7),
    };

    public static MatrixTheoryData<string, string> Cases { get; } = new(
        Formulas.Keys, AlgorithmTable.All.Select(algorithm => algorithm.Name).Intersect(["general", "portfolio"]));

    [Fact]
    public async Task The_switches_take_effect()
    {
        Assert.Matches("(AVX2|128-bit) vectors", (await RunAsync(["--version"], [], WithoutAvx512)).Output);
        Assert.Matches("128-bit vectors", (await RunAsync(["--version"], [], WithoutAvx2)).Output);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Verdict_model_ticks_and_proof_depend_on_neither_threads_nor_vectors(
        string formula, string algorithm)
    {
        using var folder = new TempFolder();
        var (file, proof) = (folder.Write(Formulas[formula]()), folder.PathOf("proof"));
        var first = await SolveAsync(threads: 1);
        Assert.Matches("\"verdict\":\"(un)?satisfiable\"", first.Exit.Output);
        Assert.Equal(first, await SolveAsync(threads: 2, WithoutAvx512));
        Assert.Equal(first, await SolveAsync(threads: 5, WithoutAvx2));

        async Task<(Exit Exit, string? Proof)> SolveAsync(int threads, params string[] environment) => (
            await RunAsync(
                ["solve", file, "--json", "--algorithm", algorithm, "--threads", $"{threads}", "--proof", proof],
                [],
                environment),
            File.Exists(proof) ? File.ReadAllText(proof) : null);
    }

    private static Formula Colouring(int vertices, int colours, Func<int, int, bool> areJoined)
    {
        var palette = Enumerable.Range(1, colours).ToArray();
        var everyVertexHasOne = Enumerable.Range(0, vertices).Select(
            v => Array.ConvertAll(palette, colour => (v * colours) + colour));
        var neighboursDiffer =
            from v in Enumerable.Range(0, vertices)
            from u in Enumerable.Range(0, v)
            where areJoined(u, v)
            from colour in palette
            select new[] { -((u * colours) + colour), -((v * colours) + colour) };
        return Formula.FromClauses(everyVertexHasOne.Concat(neighboursDiffer));
    }
}
