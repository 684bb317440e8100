using System.CommandLine;
using System.Globalization;
using Ppsz.Core;

namespace Ppsz.Cli.Flags;

/// <summary>Flags that take a whole number.</summary>
internal static class NumberFlag
{
    public static Option<long?> Create(string name, string description, long most, long least = 1) => new(name)
    {
        Description = description,
        HelpName = "integer",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                || value < least || value > most)
            {
                result.AddError($"{name} must be a whole number from {least} to {most}, not '{Excerpt.Of(text)}'.");
            }

            return value;
        },
    };
}
