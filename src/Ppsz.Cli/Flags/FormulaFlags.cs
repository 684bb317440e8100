using System.CommandLine;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Flags;

/// <summary>A verb's formula: the file or standard input, and the reader's limits.</summary>
internal sealed class FormulaFlags
{
    private static readonly DimacsOptions Defaults = new();

    private readonly Argument<string> file = new("FILE")
    {
        Description = "DIMACS CNF, plain or compressed, or the API's JSON. Without it, or with '-', standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public FormulaFlags(Command command)
    {
        // The parser takes an unknown flag for the file.
        file.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: ['-', _, ..] name }] && !File.Exists(name))
            {
                result.AddError($"Unknown flag '{name}'.");
            }
        });
        command.Add(file);
        command.Add(MaxBytes);
        command.Add(MaxVariables);
    }

    public Option<long?> MaxBytes { get; } = NumberFlag.Create(
        "--max-bytes", $"The most bytes to read, after decompression. Default: {Defaults.MaxBytes}.", long.MaxValue);

    public Option<long?> MaxVariables { get; } = NumberFlag.Create(
        "--max-variables", $"The highest variable to accept. Default: {Defaults.MaxVariables}.", Formula.MaxVariable);

    /// <summary>The file's path, or null for standard input.</summary>
    public string? PathIn(ParseResult parsed) => parsed.GetValue(file) is { } path and not "-" ? path : null;

    /// <summary>
    /// Reads the formula, adds the options beside it to <paramref name="given"/>, and prints the reader's warnings.
    /// </summary>
    public Formula Load(ParseResult parsed, GivenOptions given) =>
        Load(parsed, given, check: all => all, CancellationToken.None).Formula;

    /// <summary>The same, and checks the options as soon as all are known, before the clauses are read.</summary>
    public (Formula Formula, SolveOptions Options) Load(
        ParseResult parsed, GivenOptions given, Func<SolveOptions, SolveOptions> check, CancellationToken cancellation)
    {
        var path = PathIn(parsed);
        var options = new DimacsOptions
        {
            MaxBytes = parsed.GetValue(MaxBytes) ?? Defaults.MaxBytes,
            MaxVariables = (int)(parsed.GetValue(MaxVariables) ?? Defaults.MaxVariables),
        };
        try
        {
            using var input = InputFile.Open(path);
            using var dimacs = given.Unwrap(input, options.MaxBytes, cancellation);
            var asked = check(given.Read());
            var (formula, warnings) =
                DimacsReader.Read(dimacs, options with { Lenient = asked.Lenient is true }, cancellation);
            foreach (var warning in warnings)
            {
                Terminal.Warning(warning);
            }

            return (formula, asked);
        }
        catch (DimacsException refusal)
        {
            throw new UsageException($"{InputFile.NameOf(path)}: {refusal.Message}{Remedy(refusal)}");
        }
    }

    private string Remedy(DimacsException refusal) => refusal switch
    {
        { IsTooLarge: true } => $" {MaxBytes.Name} raises the limit.",
        _ when refusal.Cause.Contains("variable limit", StringComparison.Ordinal) =>
            $" {MaxVariables.Name} raises the limit.",
        _ => "",
    };
}
