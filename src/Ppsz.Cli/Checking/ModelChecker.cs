using Ppsz.Core.Formulas;

namespace Ppsz.Cli.Checking;

/// <summary>
/// Checks any solver's model, which may come in any order and leave out variables that it does not need. It
/// shares no code with the check that our own answers have passed, so that it is a second opinion on them.
/// </summary>
internal static class ModelChecker
{
    private const int MostLiteralsShown = 12;

    /// <summary>Why the literals are no model, or null if they are one.</summary>
    public static string? FaultOf(Formula formula, List<int> model)
    {
        var values = new int[formula.VariableCount + 1];
        foreach (var literal in model)
        {
            if (literal == 0 || Math.Abs((long)literal) > formula.VariableCount)
            {
                return $"The model has {literal}, but the formula's variables are 1 to {formula.VariableCount}.";
            }

            if (values[Math.Abs(literal)] == -literal)
            {
                return $"The model has both {-literal} and {literal}.";
            }

            values[Math.Abs(literal)] = literal;
        }

        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            var literals = formula[clause].ToArray();
            if (!literals.Any(literal => values[Math.Abs(literal)] == literal))
            {
                var shown = string.Join(' ', literals.Take(MostLiteralsShown))
                    + (literals.Length > MostLiteralsShown ? " ..." : "");
                return $"The model makes no literal of clause {clause + 1} ({shown}) true.";
            }
        }

        return null;
    }
}
