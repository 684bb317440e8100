using System.CommandLine;
using Ppsz.Cli.Checking;
using Ppsz.Cli.Files;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core.Formulas;
using Ppsz.Core.Kinds;
using Ppsz.Core.Proofs;
using Ppsz.Core.Proofs.Checking;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Verbs;

/// <summary><c>ppsz check</c>, which ends in the same <c>s</c> line and exit code as drat-trim.</summary>
internal sealed class CheckVerb
{
    private readonly Command command = new(
        "check", "Verify a model or a proof. Exits 0 if it is verified, and 1 if not.");
    private readonly Option<string> model = new("--model")
    {
        Description = "A solver's output with 'v' lines, or the JSON of a result or a job. '-' is standard input.",
        HelpName = "path",
    };

    private readonly Option<string> proof = new("--proof")
    {
        Description = "A DRAT, LRAT or DSR proof, as text or binary, plain or compressed. '-' is standard input.",
        HelpName = "path",
    };

    private readonly Option<string> format = new("--proof-format")
    {
        Description = "Read the proof as drat, lrat or dsr. Default: told by its content.",
        HelpName = "name",
    };

    private readonly FormulaFlags formula;
    private readonly OptionFlags options;

    private CheckVerb()
    {
        command.Add(model);
        command.Add(proof);
        command.Add(format);
        options = new OptionFlags(command, name => name is "assume" or "lenient");
        formula = new FormulaFlags(command);
        command.SetAction(Run);
    }

    public static Command Create() => new CheckVerb().command;

    private static Formula Assuming(Formula formula, IReadOnlyList<int> literals) => formula switch
    {
        _ when !JobKindTable.Of(new SolveOptions(), formula).IsOneFormula => throw new UsageException(
            "The formula is incremental. Give the clauses of one query, with its literals as --assume."),
        _ when literals.All(literal => literal != 0 && Math.Abs((long)literal) <= formula.VariableCount) =>
            formula.Assuming(literals),
        _ => throw new UsageException($"--assume must name variables from 1 to {formula.VariableCount}."),
    };

    private static string? CheckProof(Formula formula, Stream proof, string name, string? format)
    {
        var check = ProofChecker.CheckAs(format, formula, proof);
        if (check.IsUnreadable)
        {
            throw new UsageException($"{name}: {check.Failure}");
        }

        if (!proof.CanSeek)
        {
            // The solver at the other end of the pipe is still writing its last lines.
            proof.CopyTo(Stream.Null);
        }

        var substitutions = check.SubstitutionLemmas > 0 ? $" and {check.SubstitutionLemmas} by substitution" : "";
        Console.WriteLine($"c {check.Lemmas} lemmas accepted, {check.RatLemmas} of them by RAT{substitutions}");
        if (check.UnmatchedDeletions > 0)
        {
            Terminal.Warning($"{check.UnmatchedDeletions} deletions name a clause that is not there, and are skipped.");
        }

        return check.Failure;
    }

    private int Run(ParseResult parsed)
    {
        var (path, isProof) = (parsed.GetValue(model), parsed.GetValue(proof)) switch
        {
            ({ } modelPath, null) => (modelPath, false),
            (null, { } proofPath) => (proofPath, true),
            _ => throw new UsageException("Give either --model PATH or --proof PATH."),
        };
        var source = InputFile.PathOf(path);
        if (source is null && formula.PathIn(parsed) is null)
        {
            throw new UsageException("The formula and the answer cannot both come from standard input.");
        }

        var asked = parsed.GetValue(format) switch
        {
            not null when !isProof => throw new UsageException("--proof-format needs --proof PATH."),
            { } name when !ProofFormats.All.Contains(name) =>
                throw new UsageException("--proof-format must be drat, lrat or dsr."),
            var name => name,
        };
        var given = new GivenOptions(options.Given(parsed), options.Has);
        InputFile.RefuseMissing(source);

        // If both files are named pipes, their writer may open either first.
        var opening = Task.Run(() => InputFile.Open(source));
        var (submitted, assumptions) = (formula.Load(parsed, given), given.Read().Assume ?? []);
        var clauses = Assuming(submitted, assumptions);
        using var answer = opening.GetAwaiter().GetResult();
        var failure = isProof
            ? CheckProof(clauses, answer, InputFile.NameOf(source), asked)
            : ModelChecker.FaultOf(clauses, ModelFile.Read(answer));
        if (assumptions.Count > 0)
        {
            Console.WriteLine($"c assumptions: {string.Join(' ', assumptions)}");
        }

        Console.WriteLine(failure is null ? "s VERIFIED" : $"c {failure}\ns NOT VERIFIED");
        return failure is null ? 0 : 1;
    }
}
