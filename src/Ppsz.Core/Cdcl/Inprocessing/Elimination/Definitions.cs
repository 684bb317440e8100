using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Looks among a variable's clauses for some that define it as a function of other variables. Two clauses outside the
/// definition need not be resolved (Eén and Biere, 2005). It finds AND gates of any width by their shape, and any
/// function of up to six inputs, such as XOR, if-then-else and majority, by its truth table. Unlike
/// <see cref="GateExtraction"/>, which lists all gates by their literals, it needs just one, and that by its clauses.
/// </summary>
internal sealed class Definitions(Occurrences formula)
{
    private readonly LiteralMarks marks = formula.Database.Marks;
    private readonly List<int> inputs = [];
    private readonly List<(int Clause, ulong Table)> tables = [];
    private readonly List<int> gate = [];

    /// <summary>Whether the clause is part of the definition that was last found.</summary>
    public bool Has(int clause) => gate.Contains(clause);

    public bool Find(Lit output)
    {
        gate.Clear();
        return FindAnd(output) || FindAnd(~output) || FindTable(output);
    }

    /// <summary>Looks for (output ∨ ¬a ∨ ¬b ∨ …) with (¬output ∨ a), (¬output ∨ b), …</summary>
    private bool FindAnd(Lit output)
    {
        marks.Reset(~output);
        foreach (var clause in formula.ClausesWith(~output))
        {
            if (formula.Arena[clause] is [var first, var second])
            {
                marks.Add(first);
                marks.Add(second);
            }
        }

        foreach (var clause in formula.ClausesWith(output))
        {
            if (AreAllNegationsMarked(formula.Arena[clause]))
            {
                gate.Add(clause);
                marks.Reset(formula.Arena[clause]);
                foreach (var other in formula.ClausesWith(~output))
                {
                    if (formula.Arena.SizeOf(other) == 2 && AreAllNegationsMarked(formula.Arena[other]))
                    {
                        gate.Add(other);
                    }
                }

                return true;
            }
        }

        return false;
    }

    private bool AreAllNegationsMarked(ReadOnlySpan<Lit> clause)
    {
        formula.Ticks += formula.VisitCost;
        foreach (var literal in clause)
        {
            if (!marks.Has(~literal))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Looks for clauses that contradict each other once the output is struck from them.</summary>
    private bool FindTable(Lit output)
    {
        ChooseInputs(output);
        if (inputs.Count < 2)
        {
            return false;
        }

        tables.Clear();
        Tabulate(output);
        Tabulate(~output);
        if (RowsLeftWithout(-1) != 0)
        {
            return false;
        }

        for (var place = tables.Count - 1; place >= 0; place--)
        {
            if (RowsLeftWithout(place) == 0)
            {
                tables.RemoveAt(place);
            }
            else
            {
                gate.Add(tables[place].Clause);
            }
        }

        return true;
    }

    /// <summary>An input occurs with one sign beside the output and with the other beside its negation.</summary>
    private void ChooseInputs(Lit output)
    {
        marks.Reset();
        inputs.Clear();
        foreach (var clause in formula.ClausesWith(output))
        {
            formula.Ticks += 2 * formula.Arena.SizeOf(clause);
            foreach (var literal in formula.Arena[clause])
            {
                marks.Add(literal);
            }
        }

        foreach (var clause in formula.ClausesWith(~output))
        {
            formula.Ticks += 2 * formula.Arena.SizeOf(clause);
            foreach (var literal in formula.Arena[clause])
            {
                var isInput = marks.Has(~literal) && literal != ~output;
                if (isInput && inputs.Count < TruthTable.MostInputs && !inputs.Contains(literal.Variable))
                {
                    inputs.Add(literal.Variable);
                }
            }
        }
    }

    private void Tabulate(Lit output)
    {
        foreach (var clause in formula.ClausesWith(output))
        {
            formula.Ticks += formula.VisitCost;
            var (table, strangers) = (0UL, 0);
            foreach (var literal in formula.Arena[clause])
            {
                if (inputs.IndexOf(literal.Variable) is >= 0 and var input)
                {
                    table |= TruthTable.Of(input, literal.Value);
                }
                else if (++strangers > 1)
                {
                    break;
                }
            }

            // The one stranger is the output itself.
            if (strangers == 1)
            {
                tables.Add((clause, table));
            }
        }
    }

    private ulong RowsLeftWithout(int skipped)
    {
        formula.Ticks += tables.Count;
        var rows = ulong.MaxValue;
        for (var place = 0; place < tables.Count; place++)
        {
            rows &= place == skipped ? ulong.MaxValue : tables[place].Table;
        }

        return rows;
    }
}
