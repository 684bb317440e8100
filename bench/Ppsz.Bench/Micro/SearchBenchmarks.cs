using BenchmarkDotNet.Attributes;
using Ppsz.Core;
using Ppsz.Core.Generators;
using Ppsz.Core.Search;

namespace Ppsz.Bench.Micro;

/// <summary>
/// One step of a search that is well under way and far from its end. It shows what the search loop allocates.
/// </summary>
public class SearchBenchmarks
{
    private ResumableSearch? search;

    [Params("general", "portfolio")]
    public string Algorithm { get; set; } = "";

    [GlobalSetup]
    public void Start()
    {
        search = Solver.Start(RandomFormulas.Uniform(600, 2700, width: 3, seed: 1), new SolveOptions { Algorithm = Algorithm });
        search.Advance(4_000_000_000);
    }

    [GlobalCleanup]
    public void Stop() => search?.Dispose();

    [Benchmark]
    public void Step() => search?.Advance(1);
}
