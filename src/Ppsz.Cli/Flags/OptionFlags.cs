using System.CommandLine;
using System.Text.Json;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Flags;

/// <summary>
/// The rows of <see cref="OptionTable"/> as flags in kebab case. The table parses and checks their values.
/// </summary>
internal sealed class OptionFlags
{
    private readonly List<(string Name, Option Flag)> flags = [];

    /// <summary>
    /// Adds to <paramref name="command"/> a flag for each option whose name is <paramref name="wanted"/>.
    /// </summary>
    public OptionFlags(Command command, Func<string, bool> wanted)
    {
        foreach (var option in OptionTable.All.Where(option => wanted(option.Name)))
        {
            var name = FlagOf(option.Name);
            Option flag = option.Type switch
            {
                "boolean" => new Option<bool>(name),
                "array" => new Option<string[]>(name) { HelpName = "literals" },
                _ => new Option<string>(name) { HelpName = option.Type == "string" ? "name" : option.Type },
            };
            flag.Description = option.Name == "algorithm"
                ? $"{option.Description} One of {string.Join(", ", AlgorithmTable.All.Select(row => row.Name))}."
                : option.Description;
            flags.Add((option.Name, flag));
            command.Add(flag);
        }
    }

    public static string FlagOf(string name) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(name)}";

    /// <summary>The options that were given, by their names in the API, with their text.</summary>
    public IEnumerable<(string Name, string Text)> Given(ParseResult parsed) =>
        from pair in flags
        let result = parsed.GetResult(pair.Flag)
        where result is { Implicit: false }
        select (pair.Name, string.Join(',', result.Tokens.Select(token => token.Value).DefaultIfEmpty("true")));

    /// <summary>Whether the command has a flag for the option of this name.</summary>
    public bool Has(string name) => flags.Exists(pair => pair.Name == name);
}
