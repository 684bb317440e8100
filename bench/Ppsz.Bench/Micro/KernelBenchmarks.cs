using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Ppsz.Core.Formulas;
using Ppsz.Core.Generators;
using Ppsz.Core.Lookahead;

namespace Ppsz.Bench.Micro;

/// <summary>The loops of the probing kernel, over a whole random formula near the threshold.</summary>
public class KernelBenchmarks
{
    private readonly ushort[] sums = new ushort[512];
    private Residual residual = new();
    private LiteralWeights weights = new(0, default);
    private AlignedArray<Vector512<uint>> rows;
    private AlignedArray<Vector512<ushort>> rowWeights;

    [Params(3, 4)]
    public int Width { get; set; }

    private Span<Vector512<uint>> Rows => rows.First(residual.RowCount);

    [GlobalSetup]
    public void Generate()
    {
        var (variables, clauses) = Width == 3 ? (250, 1065) : (100, 1010);
        residual = Residual.Of(ClauseSet.From(RandomFormulas.Uniform(variables, clauses, Width, seed: 1)));
        (rows, rowWeights) = (new(residual.RowCount), new(residual.RowCount));
        weights = new(residual.RowCount, GuessModel.ForShortClauses);
    }

    /// <summary>For these widths a pass does not branch on the rows, so empty ones cost what any do.</summary>
    [Benchmark(Baseline = true)]
    public void Pass() => Kernel.Pass(residual, Rows);

    [Benchmark]
    public uint Survey() => Kernel.Survey(Rows, Vector512<uint>.AllBitsSet).Mass[0];

    [Benchmark]
    public void Sum() => LaneSums.Add(Rows, rowWeights.First(residual.RowCount), sums);

    [Benchmark]
    public void Weights() => weights.Estimate(residual, Rows);
}
