using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Colour refinement (Berkholz, Bonsma and Grohe, 2017) of a formula's graph, in which a literal is joined to its
/// negation and its clauses. Vertices keep one colour for as long as they have equally many neighbours of each colour,
/// so no symmetry maps one colour to another. All refining costs O(m log n) for m literal occurrences.
/// </summary>
/// <remarks>
/// A vertex is a literal's code, or a clause's number counted on from those. The vertices of one colour, a cell, stand
/// together, and the cell is named by where it starts. Names do not depend on how the variables are numbered, so those
/// of two colourings can be compared.
/// </remarks>
internal sealed class Colouring
{
    private readonly ClauseSet clauses;
    private readonly Effort effort;
    private readonly int[] vertices;
    private readonly int[] places;
    private readonly int[] cells;
    private readonly int[] sizes;
    private readonly List<(int Cell, int Parent)> splits = [];

    // The cells whose neighbours have yet to be counted.
    private readonly Queue<int> pending = new();
    private readonly bool[] isPending;

    // During one count: each vertex's neighbours, and how many vertices at the end of each cell have any.
    private readonly int[] counts;
    private readonly int[] touched;
    private readonly List<int> touchedCells = [];
    private readonly List<int> counted = [];

    /// <summary>Starts with one cell for the literals that occur, and one for the clauses.</summary>
    public Colouring(ReducedFormula formula, Effort effort)
        : this(formula.Clauses, effort)
    {
        var literals = Enumerable.Range(0, FirstClause).Where(code => formula.Occurs(new Lit(code)));
        var place = 0;
        foreach (var cell in (IEnumerable<int>[])[literals, Enumerable.Range(FirstClause, clauses.ClauseCount)])
        {
            LiteralCount = place;
            foreach (var vertex in cell)
            {
                (vertices[place], places[vertex], cells[vertex]) = (vertex, place++, LiteralCount);
            }

            sizes[LiteralCount] = place - LiteralCount;
            Enqueue(LiteralCount);
        }
    }

    /// <summary>Copies a colouring that is refined.</summary>
    public Colouring(Colouring other)
        : this(other.clauses, other.effort)
    {
        other.vertices.CopyTo(vertices, 0);
        other.places.CopyTo(places, 0);
        other.cells.CopyTo(cells, 0);
        other.sizes.CopyTo(sizes, 0);
        splits.AddRange(other.splits);
        LiteralCount = other.LiteralCount;
    }

    private Colouring(ClauseSet clauses, Effort effort)
    {
        (this.clauses, this.effort) = (clauses, effort);
        var room = FirstClause + clauses.ClauseCount + 1;
        (vertices, places, cells, sizes) = (new int[room], new int[room], new int[room], new int[room]);
        (counts, touched, isPending) = (new int[room], new int[room], new bool[room]);
        effort.Ticks += 6L * room;
    }

    public int FirstClause => 2 * clauses.VariableCount;

    /// <summary>The cells that start below this hold the literals.</summary>
    public int LiteralCount { get; }

    public int SplitCount => splits.Count;

    /// <summary>A hash of the splits since the last <see cref="Individualise"/>.</summary>
    public ulong Trace { get; private set; }

    public ReadOnlySpan<int> this[int cell] => vertices.AsSpan(cell, sizes[cell]);

    public int CellOf(int vertex) => cells[vertex];

    public int CellOfSplit(int split) => splits[split].Cell;

    /// <summary>Gives a vertex a colour of its own. Its cell must have others.</summary>
    public void Individualise(int vertex)
    {
        var last = cells[vertex] + sizes[cells[vertex]] - 1;
        Trace = 0;
        Move(vertex, last);
        SplitOff(cells[vertex], last);
        Enqueue(last);
    }

    public IEnumerable<Pause> Refine()
    {
        while (pending.TryDequeue(out var cell))
        {
            isPending[cell] = false;
            counted.Clear();
            counted.AddRange(this[cell]);
            foreach (var vertex in counted)
            {
                if (effort.Spend(4 + (4 * CountNeighboursOf(vertex))))
                {
                    yield return default;
                }
            }

            touchedCells.Sort();
            touchedCells.ForEach(SplitByCounts);
            touchedCells.Clear();
        }
    }

    public void Undo(int splitCount)
    {
        for (; splits.Count > splitCount; splits.RemoveAt(splits.Count - 1))
        {
            var (cell, parent) = splits[^1];
            Name(this[cell], parent);
            sizes[parent] += sizes[cell];
        }
    }

    private int CountNeighboursOf(int vertex)
    {
        if (vertex >= FirstClause)
        {
            foreach (var literal in clauses[vertex - FirstClause])
            {
                Count(literal.Code);
            }

            return clauses[vertex - FirstClause].Length;
        }

        Count(vertex ^ 1);
        foreach (var clause in clauses.ClausesWith(new Lit(vertex)))
        {
            Count(FirstClause + clause);
        }

        return clauses.ClausesWith(new Lit(vertex)).Length;
    }

    private void Count(int vertex)
    {
        var cell = cells[vertex];
        if (sizes[cell] > 1 && counts[vertex]++ == 0)
        {
            if (touched[cell]++ == 0)
            {
                touchedCells.Add(cell);
            }

            Move(vertex, cell + sizes[cell] - touched[cell]);
        }
    }

    /// <summary>One largest piece need not be counted from, unless the whole cell was waiting for that.</summary>
    private void SplitByCounts(int cell)
    {
        var (end, firstSplit) = (cell + sizes[cell], splits.Count);
        var first = end - touched[cell];
        Sort(first, end);
        for (var place = end - 1; place >= first; place--)
        {
            if (place > cell && counts[vertices[place]] != counts[vertices[place - 1]])
            {
                Trace = new SplitMix(Trace + ((ulong)place << 32) + (uint)counts[vertices[place]]).Next();
                SplitOff(cell, place);
            }

            counts[vertices[place]] = 0;
        }

        var skipped = cell;
        for (var split = firstSplit; split < splits.Count && !isPending[cell]; split++)
        {
            skipped = sizes[splits[split].Cell] > sizes[skipped] ? splits[split].Cell : skipped;
        }

        for (var piece = cell; piece < end; piece += sizes[piece])
        {
            if (piece != skipped)
            {
                Enqueue(piece);
            }
        }

        effort.Ticks += 20 + (3 * touched[cell]);
        touched[cell] = 0;
    }

    /// <summary>Sorts by counts, which are mostly all equal.</summary>
    private void Sort(int first, int end)
    {
        var place = first + 1;
        while (place < end && counts[vertices[place - 1]] <= counts[vertices[place]])
        {
            place++;
        }

        if (place < end)
        {
            var keys = Array.ConvertAll(vertices[first..end], vertex => ((long)counts[vertex] << 32) + vertex);
            Array.Sort(keys);
            effort.Ticks += 2L * keys.Length * (4 + int.Log2(keys.Length));
            for (place = first; place < end; place++)
            {
                places[vertices[place] = (int)keys[place - first]] = place;
            }
        }
    }

    private void SplitOff(int cell, int start)
    {
        (sizes[start], sizes[cell]) = (cell + sizes[cell] - start, start - cell);
        Name(this[start], start);
        splits.Add((start, cell));
    }

    private void Name(ReadOnlySpan<int> members, int cell)
    {
        effort.Ticks += 2 + members.Length;
        foreach (var vertex in members)
        {
            cells[vertex] = cell;
        }
    }

    private void Move(int vertex, int place)
    {
        var (other, from) = (vertices[place], places[vertex]);
        (vertices[from], places[other]) = (other, from);
        (vertices[place], places[vertex]) = (vertex, place);
    }

    private void Enqueue(int cell)
    {
        isPending[cell] = true;
        pending.Enqueue(cell);
    }
}
