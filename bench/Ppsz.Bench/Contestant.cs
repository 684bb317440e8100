using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Ppsz.Bench;

/// <summary>One whole process, from its start to its end.</summary>
/// <param name="ExitCode">Null if it ran into the timeout.</param>
/// <param name="Seconds">Wall time.</param>
/// <param name="PeakMegabytes">The highest resident set, in units of 10⁶ bytes.</param>
/// <param name="Output">Its standard output.</param>
internal sealed record Measurement(int? ExitCode, double Seconds, double PeakMegabytes, string Output);

/// <summary>
/// A solver as a command line, in which {file} and {seed} are filled in. Without {file}, the file comes last.
/// </summary>
internal sealed partial record Contestant(string Name, string CommandLine, bool IsOurs)
{
    // The exit codes of timeout(1).
    private const int TimedOut = 124;
    private const int CannotRun = 126;
    private const int NotFound = 127;

    public bool TakesSeed => CommandLine.Contains("{seed}", StringComparison.Ordinal);

    /// <summary>Reads "COMMAND" or "NAME=COMMAND".</summary>
    public static Contestant Parse(string text, bool isOurs) => Named().Match(text) is { Success: true } match
        ? new(match.Groups[1].Value, match.Groups[2].Value, isOurs)
        : new(Folders().Replace(text, ""), text, isOurs);

    /// <summary>
    /// Runs under GNU time, because only a small parent can learn a child's peak memory: the count starts from the size
    /// of the process that forks. Both wrappers add the same millisecond or two to every contestant.
    /// </summary>
    public Measurement Run(string file, double timeout, Scratch scratch, int seed = 1, params string[] moreArguments)
    {
        var report = scratch.PathOf("memory");
        var template = CommandLine.Contains("{file}", StringComparison.Ordinal) ? CommandLine : $"{CommandLine} {{file}}";
        var words = CommandLineParser.SplitCommandLine(template).Select(word => word
            .Replace("{seed}", $"{seed}", StringComparison.Ordinal)
            .Replace("{file}", file, StringComparison.Ordinal));
        var start = new ProcessStartInfo(
            "time", ["-f", "%M", "-o", report, "timeout", "-k", "2", $"{timeout}", .. words, .. moreArguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        var clock = Stopwatch.StartNew();
        using var process = Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        var seconds = clock.Elapsed.TotalSeconds;
        process.WaitForExit();
        if (process.ExitCode is CannotRun or NotFound)
        {
            throw new BenchException($"Cannot run '{CommandLine}': {errors.Result.Trim()}");
        }

        var kibibytes = double.Parse(File.ReadLines(report).Last(), CultureInfo.InvariantCulture);
        var isLate = process.ExitCode == TimedOut || seconds > timeout;
        return new(isLate ? null : process.ExitCode, Math.Min(seconds, timeout), kibibytes * 1024 / 1e6, output);
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BenchException("The benchmarks need GNU time. On Debian: apt-get install time");
        }
    }

    [GeneratedRegex(@"^([\w.+-]+)=(.+)$")]
    private static partial Regex Named();

    [GeneratedRegex(@"^\S*/")]
    private static partial Regex Folders();
}
