using Ppsz.Core.Formulas;
using Ppsz.Core.Output;

namespace Ppsz.Core.Dimacs;

/// <summary>Writes the plain DIMACS CNF that every solver reads.</summary>
public static class DimacsWriter
{
    /// <summary>
    /// Writes a header and one clause a line, with the formula's projection and queries if it has any. It leaves
    /// <paramref name="output"/> open.
    /// </summary>
    public static void Write(Formula formula, Stream output)
    {
        var text = new AsciiWriter(output);
        text.Write(formula.Queries.Count > 0 ? "p inccnf\n" : $"p cnf {formula.VariableCount} {formula.ClauseCount}\n");
        if (formula.Projection is { } projection)
        {
            text.WriteLine("c p show ", [.. projection]);
        }

        var clause = 0;
        foreach (var query in formula.Queries)
        {
            WriteClausesUpTo(query.ClauseCount);
            text.WriteLine("a ", [.. query.Assumptions]);
        }

        WriteClausesUpTo(formula.ClauseCount);
        text.Flush();

        void WriteClausesUpTo(int end)
        {
            for (; clause < end; clause++)
            {
                text.WriteLine("", formula[clause]);
            }
        }
    }
}
