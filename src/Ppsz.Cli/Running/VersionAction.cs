using System.CommandLine;
using System.CommandLine.Invocation;
using System.Runtime.Intrinsics.X86;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Running;

/// <summary>
/// Prints what a result depends on, the engine version, and what only the speed depends on, the vectors.
/// </summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var version = typeof(VersionAction).Assembly.GetName().Version?.ToString(fieldCount: 3);
        var vectors = Avx512BW.IsSupported ? "AVX-512" : Avx2.IsSupported ? "AVX2" : "128-bit";
        Console.WriteLine($"ppsz {version}, engine version {SolveResult.CurrentEngineVersion}, {vectors} vectors");
        return 0;
    }
}
