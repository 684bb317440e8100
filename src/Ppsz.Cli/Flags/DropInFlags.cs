using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Ppsz.Cli.Files;
using Ppsz.Cli.Running;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Flags;

/// <summary>
/// The command line of Kissat and CaDiCaL, <c>ppsz FILE [PROOF]</c>, for tools that cannot be told to give a verb. It
/// becomes that of a hidden verb, which is <c>solve</c> with these flags besides.
/// </summary>
internal sealed partial class DropInFlags
{
    public const string Verb = "drop-in";

    public const string Help = """
        Without a verb, 'ppsz FILE [PROOF]' or a formula piped to 'ppsz' solves as Kissat and CaDiCaL do. It takes the
        flags of solve, and their common ones, such as -q, -n, -f, -t N, --lrat and --no-binary. A limit of N conflicts
        or decisions is one of 10000 N ticks. The proof is binary by default, except on standard output. If PPSZ_SERVER
        names a service, the formula is solved there.
        """;

    // About what a conflict costs. Only one of the searches has conflicts, so counting them would not bound a run.
    private const long TicksPerConflict = 10_000;

    private readonly Argument<string> proof = new("PROOF") { Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> lrat = new("--lrat");
    private readonly Option<bool?> binary = new("--binary");
    private readonly Option<bool> force = new("--force");
    private readonly Option<bool> strict = new("--strict");
    private readonly Option<long?>[] workLimits = [WorkLimit("--conflicts"), WorkLimit("--decisions")];

    public DropInFlags(Command command)
    {
        FormulaFlags.RefuseUnknownFlag(proof);
        command.Add(proof);
        Array.ForEach<Option>([lrat, binary, force, strict, .. workLimits], command.Add);
    }

    /// <summary>A tool that calls a solver has no way to raise its limits.</summary>
    public static DimacsOptions NoLimits { get; } =
        new() { MaxBytes = long.MaxValue, MaxVariables = Formula.MaxVariable };

    /// <summary>
    /// The arguments for the parser: as they are if they start with a verb, and otherwise translated.
    /// </summary>
    public static string[] Translate(string[] args, IEnumerable<string> verbs) => args switch
    {
        [] when !InputFile.HasPipedInput() => ["--help"],
        ["--help" or "-h" or "-?" or "/h" or "/?" or "--version" or ['[', ..], ..] => args,
        ["--build" or "--banner"] => ["--version"],
        [var first, ..] when verbs.Contains(first) => args,
        [[not '-', ..] first, ..] when !Path.Exists(first) => throw new UsageException(
            $"'{Excerpt.Of(first, 200)}' is neither a verb nor a file. See 'ppsz --help'."),
        _ when args.Contains("--help") || args.Contains("-h") => ["--help"],
        _ => [Verb, .. args.SelectMany(ForeignFlags.Respell)],
    };

    /// <summary>What <c>--strict</c> asks for.</summary>
    /// <exception cref="DimacsException">The reader had to mend the file.</exception>
    public static void RefuseMended(DimacsFile read)
    {
        if (read.Warnings is [var warning, ..])
        {
            throw new DimacsException($"--strict refuses a file that gets this warning: {warning}");
        }
    }

    public bool IsStrict(ParseResult parsed) => parsed.GetValue(strict);

    /// <summary>The path of the proof, if there is one.</summary>
    public string? ProofIn(ParseResult parsed) => parsed.GetValue(proof) switch
    {
        { } path when !parsed.GetValue(force) && HoldsFormula(path) => throw new UsageException(
            $"The second file is where the proof goes, and would overwrite '{path}'. Give one formula at a time, "
            + "or -f to overwrite it."),
        var path => path,
    };

    /// <summary>Adds the options that these flags stand for, by their names in the API.</summary>
    public IEnumerable<(string Name, string Text)> AddTo(
        IEnumerable<(string Name, string Text)> given, ParseResult parsed, string? proofPath)
    {
        var options = given.ToDictionary();
        if (proofPath is not null)
        {
            var isBinary = parsed.GetValue(binary) ?? (proofPath is "" || !Paths.IsStandardOutput(proofPath));
            options.TryAdd("proofFormat", parsed.GetValue(lrat) ? ProofFormats.Lrat : ProofFormats.Drat);
            options.TryAdd("binaryProof", isBinary ? "true" : "false");
        }

        if (parsed.GetValue(force))
        {
            options.TryAdd("lenient", "true");
        }

        if (workLimits.Min(parsed.GetValue) is { } conflicts && !options.TryAdd("tickLimit", TicksFor(conflicts)))
        {
            throw new UsageException("Give --tick-limit or a limit on conflicts or decisions, not both.");
        }

        return options.Select(option => (option.Key, option.Value));
    }

    /// <summary>Keeps a stop at the tick limit from passing for one after so many conflicts or decisions.</summary>
    public SolveResult Explain(SolveResult result, ParseResult parsed) =>
        result.Reason == StopReason.TickLimit && workLimits.Min(parsed.GetValue) is { } conflicts
            ? result with
            {
                Advice = $"Conflicts and decisions are not counted; a limit of {conflicts} stands for --tick-limit "
                    + $"{TicksFor(conflicts)}. {result.Advice}".TrimEnd(),
            }
            : result;

    private static string TicksFor(long conflicts) =>
        Math.Max(1, conflicts * TicksPerConflict).ToString(CultureInfo.InvariantCulture);

    private static Option<long?> WorkLimit(string name) =>
        NumberFlag.Create(name, description: "", most: long.MaxValue / TicksPerConflict, least: 0);

    /// <summary>
    /// Whether a file starts as a formula does and a proof does not, or is named as a compressed formula is. Pipes and
    /// devices have no length, and are not opened.
    /// </summary>
    private static bool HoldsFormula(string path)
    {
        if (path is "" || Paths.IsStandardOutput(path) || !Paths.HasContent(path))
        {
            return false;
        }

        using var text = File.OpenText(path);
        var start = new char[64];
        return start.AsSpan(0, text.ReadBlock(start)).TrimStart() is ['{' or 'c' or 'C' or 'p' or 'P', ..]
            || FormulaName().IsMatch(path);
    }

    [GeneratedRegex(@"\.(i?cnf|dimacs)(\.(gz|xz|bz2|zst|zip|lzma))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FormulaName();
}
