using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// The variables that tell solutions apart in a count or a list, from the options or else from the file.
/// </summary>
internal static class Projection
{
    /// <summary>Their DIMACS numbers in ascending order, or null for all.</summary>
    public static int[]? Of(SearchContext context) =>
        context.Options.Project?.Distinct().Order().ToArray() ?? context.Formula.Counting.Projection;

    /// <summary>What the file asks of a count and does not get, or null if there is nothing.</summary>
    /// <param name="context">The formula and the options.</param>
    /// <param name="isUsed">Whether the analysis projects at all.</param>
    public static IReadOnlyList<string>? Warnings(SearchContext context, bool isUsed)
    {
        var terms = context.Formula.Counting;
        var passedOver = terms switch
        {
            { Projection: null, ProjectionFault: null } => null,
            _ when !isUsed => $"{context.Options.Analysis} counts on all variables, not on the file's projection.",
            _ when context.Options.Project is not null => "The option project replaces the file's projection.",
            _ => null,
        };
        string[] warnings = [.. terms.Unheeded.Append(passedOver).OfType<string>()];
        return warnings.Length > 0 ? warnings : null;
    }
}
