using Ppsz.Core.Formulas;

namespace Ppsz.Core.Dimacs;

/// <summary>Writes the plain DIMACS CNF that every solver reads.</summary>
public static class DimacsWriter
{
    /// <summary>Writes a header and one clause a line, and leaves <paramref name="output"/> open.</summary>
    public static void Write(Formula formula, Stream output)
    {
        var text = new AsciiWriter(output);
        text.Write($"p cnf {formula.VariableCount} {formula.ClauseCount}\n");
        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            foreach (var literal in formula[clause])
            {
                text.Write(literal);
                text.Write(" ");
            }

            text.Write("0\n");
        }

        text.Flush();
    }
}
