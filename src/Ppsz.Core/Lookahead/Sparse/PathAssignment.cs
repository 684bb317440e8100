using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead.Sparse;

/// <summary>One path of a tree as an assignment, with unit propagation over occurrence lists.</summary>
internal sealed class PathAssignment(ClauseSet clauses)
{
    private readonly sbyte[] values = new sbyte[2 * clauses.VariableCount];
    private readonly Lit[] literals = new Lit[clauses.VariableCount];
    private readonly int[] units = [.. Enumerable.Range(0, clauses.ClauseCount).Where(clause => clauses[clause].Length <= 1)];
    private SearchTree? tree;
    private int count;
    private int propagated;

    /// <summary>By literal code: 1 for true, −1 for false, 0 for free.</summary>
    public Span<sbyte> Values => values;

    public ReadOnlySpan<Lit> Literals => literals.AsSpan(0, count);

    public int Leaf { get; private set; }

    /// <summary>The clauses visited since <see cref="Reset"/>, by this and by those who work on it.</summary>
    public long Visits { get; set; }

    private SearchTree Tree => tree ?? throw new InvalidOperationException("The trail is on no tree.");

    public void Reset()
    {
        CutTo(0);
        (tree, Visits) = (null, 0);
    }

    public bool IsFree(Lit literal) => values[literal.Code] == 0;

    /// <summary>Moves to the next leaf of the tree, and returns how many literals it has kept.</summary>
    public int MoveTo(SearchTree next, int leaf)
    {
        // Depth first, the next leaf is the present one or a decision that hangs on the present path.
        var link = next[leaf];
        var kept = tree is null ? 0 : link.Length - (link.Kind == LinkKind.Decision ? 1 : 0);
        CutTo(kept);
        if (tree is null && link.Depth > next.Floor)
        {
            propagated = next[link.Decision].Length - 1;
        }

        (tree, Leaf, count) = (next, leaf, link.Length);
        Visits += (count - kept) / 2;
        for (; link.Length > kept; link = next[link.Parent])
        {
            Assign(link.Length - 1, link.Literal);
        }

        return kept;
    }

    public void Imply(Lit literal)
    {
        Leaf = Tree.Imply(Leaf, literal);
        Assign(count++, literal);
    }

    public void Force(Lit literal)
    {
        Leaf = Tree.Force(Leaf, literal);
        Assign(count++, literal);
    }

    /// <summary>The number of free literals in a clause, or −1 if it is satisfied.</summary>
    public int FreeIn(int clause)
    {
        Visits++;
        var free = 0;
        foreach (var literal in clauses[clause])
        {
            if (values[literal.Code] > 0)
            {
                return -1;
            }

            free += 1 + values[literal.Code];
        }

        return free;
    }

    public Lit FirstFreeIn(int clause)
    {
        var place = 0;
        while (!IsFree(clauses[clause][place]))
        {
            place++;
        }

        return clauses[clause][place];
    }

    /// <summary>Unit propagation. Returns false at a conflict.</summary>
    public bool Propagate(CancellationToken cancellation)
    {
        if (propagated == 0 && !Visit(units))
        {
            return false;
        }

        for (; propagated < count; propagated++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Visit(clauses.ClausesWith(~literals[propagated])))
            {
                return false;
            }
        }

        return true;
    }

    private bool Visit(ReadOnlySpan<int> shortened)
    {
        foreach (var clause in shortened)
        {
            var free = FreeIn(clause);
            if (free == 0)
            {
                return false;
            }

            if (free == 1)
            {
                Imply(FirstFreeIn(clause));
            }
        }

        return true;
    }

    private void Assign(int place, Lit literal) =>
        (literals[place], values[literal.Code], values[literal.Code ^ 1]) = (literal, 1, -1);

    private void CutTo(int length)
    {
        foreach (var literal in Literals[length..])
        {
            values[literal.Code] = values[literal.Code ^ 1] = 0;
        }

        (count, propagated) = (length, Math.Min(propagated, length));
    }
}
