using Ppsz.Cli.Printing;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Flags;

/// <summary>
/// The options of one command, as text under their names in the API: its flags, and those beside a formula in JSON.
/// A flag wins over the JSON, and there is a warning for each option of the JSON that is not used.
/// </summary>
/// <param name="flags">The options that were given as flags.</param>
/// <param name="isUsed">Whether the command takes an option from the JSON.</param>
internal sealed class GivenOptions(IEnumerable<(string Name, string Text)> flags, Func<string, bool> isUsed)
{
    private static readonly string[] Known =
        [.. OptionTable.All.Select(option => option.Name), "name", "priority", "wait"];

    private readonly Dictionary<string, string> values = flags.ToDictionary();
    private readonly Dictionary<string, string> inJson = [];

    public IReadOnlyDictionary<string, string> Values => values;

    /// <summary>Parses those that are in <see cref="OptionTable"/>.</summary>
    /// <exception cref="OptionException">A value is not of its option's type.</exception>
    public SolveOptions Read() => OptionTable.All
        .Where(option => values.ContainsKey(option.Name))
        .Aggregate(new SolveOptions(), (options, option) => options.With(option.Name, values[option.Name]));

    /// <summary>Takes the options out of <paramref name="input"/> if it is JSON, and returns its formula.</summary>
    /// <exception cref="DimacsException">The JSON is malformed, or has an unknown option or no formula.</exception>
    public Stream Unwrap(Stream input, long maxBytes, CancellationToken cancellation)
    {
        var formula = JsonFormula.Unwrap(input, Collect, maxBytes, cancellation)
            ?? throw new DimacsException("The JSON has no formula. It needs clauses or dimacs.");
        foreach (var (name, text) in inJson.Where(option => values.GetValueOrDefault(option.Key) != option.Value))
        {
            if (values.ContainsKey(name))
            {
                Terminal.Warning($"{OptionFlags.FlagOf(name)} replaces the JSON's option {name}.");
            }
            else if (isUsed(name))
            {
                values[name] = text;
            }
            else
            {
                Terminal.Warning($"The JSON's option {name} has no effect on this command.");
            }
        }

        return formula;
    }

    private void Collect(string name, string text)
    {
        if (!Known.Contains(name))
        {
            throw new DimacsException(
                $"Unknown option '{Excerpt.Of(name)}'. The options in JSON are {string.Join(", ", Known)}.");
        }

        if (!inJson.TryAdd(name, text) && inJson[name] != text)
        {
            throw new DimacsException($"{name} is given twice, with different values.");
        }
    }
}
