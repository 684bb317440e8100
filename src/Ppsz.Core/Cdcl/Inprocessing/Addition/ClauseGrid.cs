using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Looks for the clauses that <see cref="VariableAddition"/> can factor. Each clause of a first literal is a row, and
/// each other literal a column. A cell is filled if the formula also has the row's clause with the column's literal in
/// place of the first. It picks the fullest column again and again, and keeps only the rows that all picked ones fill.
/// </summary>
internal sealed class ClauseGrid(Occurrences formula)
{
    private const int WidestClause = 20;
    private const long MostTicks = 1 << 25;

    private readonly LiteralMarks marks = formula.Database.Marks;
    private readonly Closeness closeness = new(formula);
    private readonly List<Row> rows = [];
    private readonly List<Column> columns = [];
    private readonly List<Cell> cells = [];
    private readonly List<int> picked = [];

    // For each literal, one more than the number of its column, or 0.
    private int[] columnNumbers = [];

    /// <summary>The literals of the grid that was found, the first included.</summary>
    public List<Lit> Literals { get; } = [];

    /// <summary>Its clauses that have the first literal.</summary>
    public List<int> ClausesOfFirst { get; } = [];

    /// <summary>All its clauses. If the formula repeats a clause, one may be here twice.</summary>
    public List<int> Clauses { get; } = [];

    /// <summary>Whether there is a full grid that saves more than <paramref name="leastGain"/> clauses.</summary>
    public bool TryToFind(Lit first, int leastGain)
    {
        Fill(first);
        if (Pick(breaksTies: false) <= leastGain)
        {
            return false;
        }

        closeness.MeasureFrom(first.Variable);
        if (Pick(breaksTies: true) <= leastGain)
        {
            Pick(breaksTies: false);
        }

        Collect(first);
        return true;
    }

    private static long GainOf(long literals, long rests) => (literals * rests) - literals - rests;

    private void Fill(Lit first)
    {
        columns.ForEach(column => columnNumbers[column.Literal.Code] = 0);
        Arrays.Reserve(ref columnNumbers, 2 * formula.VariableCount);
        rows.Clear();
        columns.Clear();
        cells.Clear();
        var limit = formula.Ticks + MostTicks;
        foreach (var clause in formula.ClausesWith(first))
        {
            formula.Ticks += formula.VisitCost;
            if (formula.Arena.SizeOf(clause) <= WidestClause && formula.Ticks < limit)
            {
                var start = cells.Count;
                FillRow(first, formula.Arena[clause]);
                rows.Add(new Row { Clause = clause, Start = start, End = cells.Count });
            }
        }
    }

    private void FillRow(Lit first, ReadOnlySpan<Lit> row)
    {
        var (rarest, signature) = (first, 0);
        marks.Reset();
        foreach (var literal in row)
        {
            if (literal != first)
            {
                marks.Add(literal);
                signature |= 1 << literal.Variable;
                rarest = rarest == first || formula.CountOf(literal) < formula.CountOf(rarest) ? literal : rarest;
            }
        }

        formula.Ticks += formula.VisitCost / 2 * (row.Length + formula.CountOf(rarest));
        foreach (var clause in formula.ClausesWith(rarest))
        {
            ref var header = ref formula.Arena.HeaderOf(clause);
            var mayMatch = header.Size == row.Length && (signature & ~header.Signature) == 0;
            if (mayMatch && SoleUnmarked(clause) is { } literal && literal.Variable != first.Variable)
            {
                AddCell(literal, clause);
            }
        }
    }

    private Lit? SoleUnmarked(int clause)
    {
        formula.Ticks += formula.VisitCost;
        var (unmarked, count) = (default(Lit), 0);
        foreach (var literal in formula.Arena[clause])
        {
            (unmarked, count) = marks.Has(literal) ? (unmarked, count) : (literal, count + 1);
        }

        return count == 1 ? unmarked : null;
    }

    private void AddCell(Lit literal, int clause)
    {
        if (columnNumbers[literal.Code] == 0)
        {
            columns.Add(new Column { Literal = literal, LastCell = -1 });
            columnNumbers[literal.Code] = columns.Count;
        }

        var number = columnNumbers[literal.Code] - 1;
        ref var column = ref CollectionsMarshal.AsSpan(columns)[number];
        if (column.LastCell < 0 || cells[column.LastCell].Row != rows.Count)
        {
            cells.Add(new Cell(rows.Count, number, clause, column.LastCell));
            column.LastCell = cells.Count - 1;
            column.Cells++;
        }
    }

    /// <summary>Picks columns for as long as the gain grows, and returns the gain.</summary>
    private long Pick(bool breaksTies)
    {
        picked.Clear();
        foreach (ref var row in CollectionsMarshal.AsSpan(rows))
        {
            row.Filled = 0;
        }

        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            column.KeptCells = column.Cells;
        }

        formula.Ticks += 4 * cells.Count;
        var gain = GainOf(1, rows.Count);
        while (FullestColumn(breaksTies) is >= 0 and var next
            && GainOf(picked.Count + 2, columns[next].KeptCells) > gain)
        {
            gain = GainOf(picked.Count + 2, columns[next].KeptCells);
            Take(next);
        }

        return gain;
    }

    /// <summary>
    /// Among equally full columns, the one closest to the first literal keeps the formula's structure.
    /// </summary>
    private int FullestColumn(bool breaksTies)
    {
        formula.Ticks += 2 * (columns.Count + rows.Count);
        var all = CollectionsMarshal.AsSpan(columns);
        var best = -1;
        for (var number = 0; number < all.Length; number++)
        {
            var lead = all[number].KeptCells - (best < 0 ? 1 : all[best].KeptCells);
            var isTie = lead == 0 && best >= 0 && breaksTies;
            if (lead > 0
                || (isTie && closeness.Of(all[number].Literal.Variable) > closeness.Of(all[best].Literal.Variable)))
            {
                best = number;
            }
        }

        return best;
    }

    /// <summary>Picks a column, and drops the rows that it does not fill.</summary>
    private void Take(int number)
    {
        var allRows = CollectionsMarshal.AsSpan(rows);
        var allColumns = CollectionsMarshal.AsSpan(columns);
        for (var cell = columns[number].LastCell; cell >= 0; cell = cells[cell].Previous)
        {
            ref var row = ref allRows[cells[cell].Row];
            row.Filled += row.Filled == picked.Count ? 1 : 0;
        }

        foreach (ref var row in allRows)
        {
            if (row.Filled == picked.Count)
            {
                row.Filled = -1;
                for (var cell = row.Start; cell < row.End; cell++)
                {
                    allColumns[cells[cell].Column].KeptCells--;
                }
            }
        }

        allColumns[number].KeptCells = 0;
        picked.Add(number);
    }

    private void Collect(Lit first)
    {
        Literals.Clear();
        Literals.Add(first);
        ClausesOfFirst.Clear();
        ClausesOfFirst.AddRange(rows.Where(row => row.Filled == picked.Count).Select(row => row.Clause));
        Clauses.Clear();
        Clauses.AddRange(ClausesOfFirst);
        foreach (var number in picked)
        {
            Literals.Add(columns[number].Literal);
            for (var cell = columns[number].LastCell; cell >= 0; cell = cells[cell].Previous)
            {
                if (rows[cells[cell].Row].Filled == picked.Count)
                {
                    Clauses.Add(cells[cell].Clause);
                }
            }
        }
    }

    private readonly record struct Cell(int Row, int Column, int Clause, int Previous);

    private struct Row
    {
        public int Clause;

        // Its cells.
        public int Start;
        public int End;

        // How many picked columns fill it, which is all of them, or −1 once it is dropped.
        public int Filled;
    }

    private struct Column
    {
        public Lit Literal;

        // Its cells form a list through Cell.Previous.
        public int LastCell;
        public int Cells;

        // Its cells in rows that are not dropped; at most 0 once it is picked.
        public int KeptCells;
    }
}
