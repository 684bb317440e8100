using System.IO.Compression;
using BenchmarkDotNet.Attributes;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Generators;

namespace Ppsz.Bench.Micro;

/// <summary>The DIMACS reader on random 3-SAT that is already in memory.</summary>
public class ReaderBenchmarks
{
    private byte[] plain = [];
    private byte[] packed = [];

    [Params(30_000, 300_000)]
    public int Clauses { get; set; }

    [GlobalSetup]
    public void Write()
    {
        using var text = new MemoryStream();
        DimacsWriter.Write(RandomFormulas.Uniform(Clauses / 3, Clauses, width: 3, seed: 1), text);
        plain = text.ToArray();
        using var archive = new MemoryStream();
        using (var gzip = new GZipStream(archive, CompressionLevel.Optimal))
        {
            gzip.Write(plain);
        }

        packed = archive.ToArray();
    }

    [Benchmark(Baseline = true)]
    public DimacsFile Plain() => DimacsReader.Read(new MemoryStream(plain));

    [Benchmark]
    public DimacsFile Gzip() => DimacsReader.Read(new MemoryStream(packed));
}
