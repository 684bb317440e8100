using System.CommandLine;
using Ppsz.Cli.Files;
using Ppsz.Cli.Running;

namespace Ppsz.Cli.Sets;

/// <summary>The flags that apply only to a folder.</summary>
internal sealed class SetFlags
{
    private readonly Option<string[]> algorithms = new("--algorithms")
    {
        Description = "For a folder: the algorithms to run on each file, such as general,portfolio.",
        HelpName = "names",
    };

    private readonly Option<bool> csv = new("--csv") { Description = "For a folder: print the table as CSV." };

    public SetFlags(Command command)
    {
        command.Add(algorithms);
        command.Add(csv);
    }

    /// <summary>The folder at <paramref name="path"/>, or null if that is a file or standard input.</summary>
    public Folder? FolderIn(ParseResult parsed, string? path)
    {
        if (Directory.Exists(path))
        {
            return new Folder(path);
        }

        return new Option[] { algorithms, csv }.FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false })
            is { } stray
            ? throw new UsageException($"{stray.Name} needs a folder, and {InputFile.NameOf(path)} is none.")
            : null;
    }

    public IEnumerable<(string Name, string Text)> Given(ParseResult parsed) =>
        parsed.GetValue(algorithms) is [_, ..] names ? [("algorithms", string.Join(',', names))] : [];

    public Action<SetTable> Printer(ParseResult parsed, bool asJson) => (asJson, parsed.GetValue(csv)) switch
    {
        (true, true) => throw new UsageException("Give --json or --csv, not both."),
        (true, _) => TablePrinter.PrintJson,
        (_, true) => TablePrinter.PrintCsv,
        _ => TablePrinter.PrintText,
    };
}
