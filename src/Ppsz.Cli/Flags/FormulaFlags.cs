using System.CommandLine;
using Ppsz.Cli.Files;
using Ppsz.Cli.Printing;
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

    private readonly Option<bool> names = new("--names")
    {
        Description = "Show the names that 'c 12 NAME' comments give to variables, beside their numbers.",
    };

    public FormulaFlags(Command command, bool offersNames = false)
    {
        RefuseUnknownFlag(file);
        command.Add(file);
        command.Add(MaxBytes);
        command.Add(MaxVariables);
        if (offersNames)
        {
            command.Add(names);
        }
    }

    /// <summary>The reader's limits where no flag sets them.</summary>
    public DimacsOptions Limits { get; init; } = Defaults;

    /// <summary>Gets the file once it has been read, and may refuse it.</summary>
    public Action<DimacsFile>? OnRead { get; set; }

    /// <summary>The names of the variables, once the formula has been loaded and if they were asked for.</summary>
    public IReadOnlyDictionary<int, string>? Names { get; private set; }

    public Option<long?> MaxBytes { get; } = NumberFlag.Create(
        "--max-bytes", $"The most bytes to read, after decompression. Default: {Defaults.MaxBytes}.", long.MaxValue);

    public Option<long?> MaxVariables { get; } = NumberFlag.Create(
        "--max-variables", $"The highest variable to accept. Default: {Defaults.MaxVariables}.", Formula.MaxVariable);

    /// <summary>The parser would take an unknown flag for a path.</summary>
    public static void RefuseUnknownFlag(Argument<string> path) => path.Validators.Add(result =>
    {
        if (result.Tokens is [{ Value: ['-', _, ..] name }] && !File.Exists(name))
        {
            result.AddError($"Unknown flag '{name}'.");
        }
    });

    public bool WantsNames(ParseResult parsed) => parsed.GetValue(names);

    /// <summary>The file's path, or null for standard input.</summary>
    public string? PathIn(ParseResult parsed) => InputFile.PathOf(parsed.GetValue(file));

    public DimacsOptions ReadingIn(ParseResult parsed) => new()
    {
        MaxBytes = parsed.GetValue(MaxBytes) ?? Limits.MaxBytes,
        MaxVariables = (int)(parsed.GetValue(MaxVariables) ?? Limits.MaxVariables),
        ReadsNames = WantsNames(parsed),
    };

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
        var options = ReadingIn(parsed);
        try
        {
            using var input = InputFile.Open(path);
            using var dimacs = given.Unwrap(input, options.MaxBytes, cancellation);
            var asked = check(given.Read());
            var read = DimacsReader.Read(dimacs, options with { Lenient = asked.Lenient is true }, cancellation);
            OnRead?.Invoke(read);
            foreach (var warning in read.Warnings)
            {
                Terminal.Warning(warning);
            }

            Names = options.ReadsNames ? read.Names : null;
            return (read.Formula, asked);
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
