using System.CommandLine;
using Ppsz.Cli.Files;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Remote;
using Ppsz.Cli.Running;
using Ppsz.Cli.Sets;
using Ppsz.Core;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Verbs;

/// <summary><c>ppsz solve</c>, with the output and the exit codes of the SAT competitions.</summary>
internal sealed class SolveVerb
{
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON." };
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Print no 'c' lines." };
    private readonly Option<bool> noModel = new("--no-model", "-n") { Description = "Print no model." };
    private readonly Option<string> proof = new("--proof")
    {
        Description = "Write a proof here, compressed for .gz, .zst or .bz2. '-' is standard output. "
            + "A file is kept only for an unsatisfiable verdict.",
        HelpName = "path",
    };

    private readonly FormulaFlags formula;
    private readonly OptionFlags options;
    private readonly RunFlags run;
    private readonly ServerFlags server;
    private readonly SetFlags set;
    private readonly DropInFlags? dropIn;
    private readonly Command command;

    private SolveVerb(bool isDropIn)
    {
        command = isDropIn
            ? new Command(DropInFlags.Verb) { Hidden = true }
            : new Command(
                "solve",
                "Solve a formula. Exits 10 if satisfiable, 20 if not, 0 if unknown, 1 on an error. "
                + "For a folder, solve every file in it and print a table.");
        var forAnalysis = OptionTable.All.Where(option => option.IsForAnalysis).Select(option => option.Name);
        options = new OptionFlags(command, name => name != "proof" && !forAnalysis.Contains(name));
        command.Add(proof);
        command.Add(json);
        command.Add(quiet);
        command.Add(noModel);
        run = new RunFlags(command);
        formula = new FormulaFlags(command, offersNames: true) { Limits = isDropIn ? DropInFlags.NoLimits : new() };
        dropIn = isDropIn ? new DropInFlags(command) : null;
        server = new ServerFlags(command);
        set = new SetFlags(command);
        command.SetAction(Run);
    }

    public static Command Create() => new SolveVerb(isDropIn: false).command;

    public static Command CreateDropIn() => new SolveVerb(isDropIn: true).command;

    private static void RefuseShards(SolveOptions asked)
    {
        if (asked.Shards > 1)
        {
            throw new UsageException(
                "--shards spreads a job over the workers of a --server. On one machine, use --threads.");
        }
    }

    private int Run(ParseResult parsed)
    {
        using var service = server.Connect(parsed);
        if (set.FolderIn(parsed, formula.PathIn(parsed)) is { } folder)
        {
            return SolveFolder(service, parsed, folder);
        }

        using var printer = new ResultPrinter(parsed.GetValue(json), parsed.GetValue(quiet), parsed.GetValue(noModel));
        var path = ProofPath(parsed);
        var result = service is null ? SolveHere(parsed, path, printer) : SolveOn(service, parsed, path, printer);
        if (path is not null && Paths.IsStandardOutput(path) && FlagsIn(parsed).Contains(("binaryProof", "true")))
        {
            // The result must start a line of its own.
            Console.WriteLine();
        }

        result = printer.Cubes?.Conclude(result) ?? result;
        printer.Print(dropIn?.Explain(result, parsed) ?? result);
        return result.Verdict switch
        {
            Verdict.Satisfiable => 10,
            Verdict.Unsatisfiable => 20,
            _ => 0,
        };
    }

    private SolveResult SolveHere(ParseResult parsed, string? proofPath, ResultPrinter printer)
    {
        var given = new GivenOptions(FlagsIn(parsed), name => name != "shards" && Takes(parsed, name));
        var asked = given.Read();
        EarlyCheck.Run(given, AlgorithmTable.All.Select(row => asked with { Algorithm = asked.Algorithm ?? row.Name }));
        RefuseShards(asked);
        using var supervisor = run.Supervise(parsed, asked.TimeLimit);
        var setup = new SearchSetup { Threads = run.ThreadsIn(parsed), OnAnswer = printer.Print };
        formula.OnRead = read =>
        {
            if (IsStrict(parsed))
            {
                DropInFlags.RefuseMended(read);
            }

            printer.Cubes = dropIn is null ? null : Cubes.In(read.Formula);
        };
        var result = new LocalSolve(asked, setup, supervisor) { HasEnough = () => printer.Cubes?.HasModel is true }
            .Run(stop => formula.Load(parsed, given, all => Solver.Check(all), stop), proofPath);
        return result with { Names = formula.Names };
    }

    /// <summary>
    /// The service checks the options and keeps the time limit, so waiting in its queue does not count.
    /// </summary>
    private SolveResult SolveOn(ServiceClient service, ParseResult parsed, string? proofPath, ResultPrinter printer)
    {
        WarnOfLocalFlags(parsed);
        var given = new GivenOptions(
            [.. FlagsIn(parsed), .. server.Given(parsed)], name => name is "name" or "priority" || Takes(parsed, name));
        using var supervisor = run.Supervise(parsed, timeLimit: null);
        var remote = new RemoteSolve(service, given.Read(), supervisor)
        {
            Announces = dropIn is not null || server.IsImplicit(parsed),
            FetchesNames = formula.WantsNames(parsed),
            DiesWithCaller = dropIn is not null,
            IsStrict = IsStrict(parsed),
            JoinsCubes = dropIn is not null,
        };
        return remote.Run(formula.PathIn(parsed), given, proofPath, printer);
    }

    private int SolveFolder(ServiceClient? service, ParseResult parsed, Folder folder)
    {
        if (ProofPath(parsed) is not null || formula.WantsNames(parsed) || IsStrict(parsed))
        {
            throw new UsageException("A proof, --strict and --names need a single formula, not a folder.");
        }

        var print = set.Printer(parsed, parsed.GetValue(json));
        var given = new GivenOptions([.. FlagsIn(parsed), .. server.Given(parsed), .. set.Given(parsed)], _ => false);
        using var supervisor = run.Supervise(parsed, timeLimit: null);
        SetTable table;
        if (service is null)
        {
            RefuseShards(given.Read());
            table = new LocalSet(given, formula.ReadingIn(parsed), supervisor, () => run.Supervise(parsed, null))
            {
                Threads = run.ThreadsIn(parsed),
                IsQuiet = parsed.GetValue(quiet),
            }.Run(folder);
        }
        else
        {
            WarnOfLocalFlags(parsed);
            table = new RemoteSet(service, supervisor).Run(folder, given);
        }

        print(table with { Assumptions = given.Read().Assume is [_, ..] assumed ? assumed : null });
        return table.Items.Any(row => row.Error is not null) ? 1 : 0;
    }

    private void WarnOfLocalFlags(ParseResult parsed)
    {
        Option<long?>[] localFlags = [run.Threads, formula.MaxBytes, formula.MaxVariables];
        foreach (var flag in localFlags.Where(flag => parsed.GetValue(flag) is not null))
        {
            Terminal.Warning($"{flag.Name} has no effect with --server, which has its own setting.");
        }
    }

    private bool IsStrict(ParseResult parsed) => dropIn?.IsStrict(parsed) is true;

    private IEnumerable<(string, string)> FlagsIn(ParseResult parsed)
    {
        var path = GivenProofPath(parsed);
        var flags = path is null ? options.Given(parsed) : options.Given(parsed).Append(("proof", "true"));
        return dropIn?.AddTo(flags, parsed, path) ?? flags;
    }

    private string? GivenProofPath(ParseResult parsed) => (parsed.GetValue(proof), dropIn?.ProofIn(parsed)) switch
    {
        (not null, not null) => throw new UsageException("The proof's path is given twice."),
        var (flag, argument) => flag ?? argument,
    };

    /// <summary>Whether an option has any use. Those about the proof need a file to write it to.</summary>
    private bool Takes(ParseResult parsed, string name) =>
        options.Has(name)
        && (name is not ("proofFormat" or "binaryProof" or "proofDefinitions") || GivenProofPath(parsed) is not null);

    private string? ProofPath(ParseResult parsed)
    {
        if (GivenProofPath(parsed) is not { } path)
        {
            return options.Given(parsed).FirstOrDefault(flag => !Takes(parsed, flag.Name)).Name is { } name
                ? throw new UsageException($"{OptionFlags.FlagOf(name)} needs --proof PATH.")
                : null;
        }

        ProofFile.CheckPath(path, formula.PathIn(parsed));
        return parsed.GetValue(json) && Paths.IsStandardOutput(path)
            ? throw new UsageException("The proof and --json cannot both go to standard output.")
            : path;
    }
}
