using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Ppsz.Bench.Commands;

/// <summary>Runs the BenchmarkDotNet classes of this assembly, in this process.</summary>
internal static class MicroCommand
{
    public static Command Create()
    {
        var command = new Command("micro", "Run the BenchmarkDotNet classes.");
        var filter = command.AddFlag("--filter", "*", "A pattern for the benchmarks' full names.");
        var isShort = command.AddFlag("--short", false, "Take few samples.");
        command.SetAction(parsed =>
        {
            var job = parsed.GetValue(isShort) ? Job.ShortRun : Job.Default;
            var config = DefaultConfig.Instance
                .AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
                .AddDiagnoser(MemoryDiagnoser.Default)
                .WithArtifactsPath("artifacts/bench/micro");
            var summaries = BenchmarkSwitcher.FromAssembly(typeof(MicroCommand).Assembly)
                .Run(["--filter", parsed.GetRequiredValue(filter)], config).ToList();
            return summaries.Count > 0 && summaries.TrueForAll(summary => !summary.HasCriticalValidationErrors) ? 0 : 1;
        });
        return command;
    }
}
