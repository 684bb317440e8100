using System.Text.RegularExpressions;
using Ppsz.Cli.Flags;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Printing;

/// <summary>The library and the service give advice in the API's option names. This puts it in flags.</summary>
internal static partial class AdviceText
{
    public static string InFlags(string advice) => Option().Replace(advice, match =>
        OptionFlags.FlagOf(match.Groups["name"].Value)
        + (match.Groups["value"].Value is not ("" or "true") and var value ? $" {value}" : ""));

    public static SolveResult InFlags(SolveResult result) =>
        result.Advice is { } advice ? result with { Advice = InFlags(advice) } : result;

    [GeneratedRegex(@"\b(?:(?<name>\w+)=(?<value>[\w-]+)|(?<name>timeLimit|tickLimit)\b)")]
    private static partial Regex Option();
}
