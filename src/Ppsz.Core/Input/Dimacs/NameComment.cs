using System.Text.RegularExpressions;

namespace Ppsz.Core.Input.Dimacs;

/// <summary>A comment that names a variable. There is no standard for it, so it has to be told from prose.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Name">Its name, safe to print.</param>
/// <param name="IsCertain">Whether the comment says that it is a name, as CNFgen's <c>varname</c> does.</param>
internal readonly partial record struct NameComment(int Variable, string Name, bool IsCertain)
{
    private const int LongestName = 200;
    private const string Number = "(?<variable>[1-9][0-9]{0,8})";
    private const string Link = "(?:<?[-=]+>|==?|:=?)";

    /// <param name="text">The comment after its 'c'.</param>
    public static NameComment? Of(string text) => Pattern().Match(text) is { Success: true, Groups: var parts }
        ? new(
            int.Parse(parts["variable"].ValueSpan, provider: null),
            Excerpt.Of(parts["name"].Value.TrimEnd(), LongestName),
            parts["certain"].Success)
        : null;

    /// <summary>
    /// Some feature modelling tools mark the number with a '$'. More numbers are a clause that has been commented out,
    /// and "50 variables" describes the formula. Sentences also start with "1:" or "variable 1", so one word must
    /// follow those.
    /// </summary>
    [GeneratedRegex(
        $$"""
        ^(?: (?<certain>varname) \s+ {{Number}} \s+
           | (?: {{Number}} (?> \$? \s+ (?:{{Link}}\s+)? )
               | var(?:iable)? \s+ {{Number}} (?> \s* {{Link}} \s* )
               | (?:var(?:iable)? \s+)? {{Number}} (?> \s* {{Link}} \s* | \s+ ) (?=\S+\s*$)
             ) (?! [-+0-9\s]+$ | (?-i:variables|vars|clauses)\b )
        ) (?<name>\S.*)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
