using System.CommandLine;
using Ppsz.Cli.Running;

namespace Ppsz.Cli.Flags;

/// <summary>The flags of a verb that can work for long.</summary>
internal sealed class RunFlags
{
    private const int MostThreads = 1024;

    private readonly Option<bool?> progress = new("--progress")
    {
        Description = "Show progress on standard error, or with 'false' hide it. Default: only on a terminal.",
    };

    public RunFlags(Command command)
    {
        command.Add(Threads);
        command.Add(progress);
    }

    public Option<long?> Threads { get; } = NumberFlag.Create(
        "--threads", "The number of threads, on which the answer does not depend. Default: all cores.", MostThreads);

    public int ThreadsIn(ParseResult parsed) => (int)(parsed.GetValue(Threads) ?? Environment.ProcessorCount);

    /// <summary>Starts the clock of <paramref name="timeLimit"/>.</summary>
    public Supervisor Supervise(ParseResult parsed, double? timeLimit) => new(timeLimit, parsed.GetValue(progress));
}
