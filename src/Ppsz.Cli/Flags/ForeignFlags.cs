using Ppsz.Cli.Running;
using Ppsz.Core;

namespace Ppsz.Cli.Flags;

/// <summary>Turns the flags of Kissat and CaDiCaL into those of <see cref="DropInFlags"/> and of solve.</summary>
internal static class ForeignFlags
{
    /// <summary>They choose messages, checks or tuning, so no answer depends on them. A model is partial too.</summary>
    private static readonly string[] WithoutEffect =
    [
        "sat", "unsat", "default", "plain", "basic", "shrink", "factor", "partial", "check",
        "verbose", "log", "statistics", "stats", "report", "profile", "color", "colors", "colour", "colours",
    ];

    public static string[] Respell(string argument) => argument switch
    {
        "-v" or "-s" or "-l" or ['-', 'O' or 'P' or 'L', >= '0' and <= '9', ..] => [],
        "-t" => ["--time-limit"],
        "-c" => ["--conflicts"],
        "-d" => ["--decisions"],
        "-f" => ["--force", "true"],
        "-w" => throw new UsageException("-w is not supported. Redirect standard output to get the result in a file."),
        "-o" or "-e" => throw new UsageException($"{argument} is not supported: ppsz writes no simplified formula."),
        ['-', '-', .. var flag] => flag.Split('=', 2) switch
        {
            [var name, var value] => Respell(name, value),
            [['n', 'o', '-', .. var name]] => Respell(name, "false"),
            _ => Respell(flag, "true"),
        } ?? [argument],
        _ => [argument],
    };

    /// <summary>Null for a flag that stays as it is.</summary>
    private static string[]? Respell(string name, string value) => name switch
    {
        _ when WithoutEffect.Contains(name) => [],
        "time" => value is "true" ? ["--time-limit"] : ["--time-limit", value],
        "relaxed" or "relax" => ["--lenient", IsOn(name, value) ? "true" : "false"],
        "witness" => IsOn(name, value) ? [] : ["--no-model", "true"],
        "binary" or "lrat" or "quiet" or "force" or "strict" when value is not "true" =>
            [$"--{name}", IsOn(name, value) ? "true" : "false"],
        "frat" or "veripb" or "idrup" or "lidrup" => value is "0" or "false"
            ? []
            : throw new UsageException($"--{name} is not supported. A proof is DRAT, or LRAT with --lrat."),
        _ => null,
    };

    private static bool IsOn(string name, string value) => value switch
    {
        "1" or "true" => true,
        "0" or "false" => false,
        _ => throw new UsageException($"--{name} must be true or false, not '{Excerpt.Of(value)}'."),
    };
}
