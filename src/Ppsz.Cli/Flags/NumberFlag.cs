using System.CommandLine;
using System.Globalization;
using Ppsz.Core;

namespace Ppsz.Cli.Flags;

/// <summary>Flags that take a positive whole number.</summary>
internal static class NumberFlag
{
    public static Option<long?> Create(string name, string description, long most) => new(name)
    {
        Description = description,
        HelpName = "integer",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                || value < 1 || value > most)
            {
                result.AddError($"{name} must be a whole number from 1 to {most}, not '{Excerpt.Of(text)}'.");
            }

            return value;
        },
    };
}
