using System.CommandLine;
using System.CommandLine.Help;
using Ppsz.Cli.Flags;
using Ppsz.Cli.Printing;
using Ppsz.Cli.Running;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;

namespace Ppsz.Cli;

/// <summary>Runs a verb, and turns every error into one line on standard error and the exit code 1.</summary>
internal static class CommandRunner
{
    private const int ErrorExitCode = 1;
    private const int BrokenPipe = 32;

    public static int Run(string description, IEnumerable<Command> verbs, string[] args)
    {
        // A RootCommand takes its name from the process, and throws if that is empty, as it is when CBMC starts us.
        var about = $"{description}\n\n{DropInFlags.Help.ReplaceLineEndings(" ")}";
        var root = string.IsNullOrWhiteSpace(RootCommand.ExecutableName)
            ? new Command("ppsz", about) { new HelpOption(), new VersionOption() }
            : new RootCommand(about);
        root.Options.OfType<VersionOption>().Single().Action = new VersionAction();
        foreach (var verb in verbs)
        {
            root.Add(verb);
        }

        try
        {
            // Without response files, a formula's name may start with '@'.
            var parsed = root.Parse(
                DropInFlags.Translate(args, verbs.Where(verb => !verb.Hidden).Select(verb => verb.Name)),
                new ParserConfiguration { ResponseFileTokenReplacer = null });
            var errors = string.Join(' ', parsed.Errors.Select(error => error.Message));
            return errors.Length > 0
                ? throw new UsageException($"{errors} See 'ppsz {VerbOf(parsed)}--help'.")
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (IOException error) when (error.HResult == BrokenPipe && args is ["analyze", ..])
        {
            // Whoever reads the solutions has seen enough, as head does.
            return ErrorExitCode;
        }
        catch (Exception error)
        {
            Terminal.Error(Explain(error));
            return ErrorExitCode;
        }
    }

    private static string VerbOf(ParseResult parsed) =>
        parsed.CommandResult is { Parent: not null, Command: { Hidden: false } verb } ? $"{verb.Name} " : "";

    private static string Explain(Exception error) => error switch
    {
        OptionException { Option: var name } when error.Message.StartsWith($"{name} ", StringComparison.Ordinal) =>
            OptionFlags.FlagOf(name) + error.Message[name.Length..],
        UsageException or OptionException or DimacsException or IOException or UnauthorizedAccessException =>
            error.Message,
        OperationCanceledException => "Stopped before there was an answer.",
        OutOfMemoryException => "Out of memory.",
        _ => $"Internal fault ({error.GetType().Name}): {error.Message}",
    };
}
