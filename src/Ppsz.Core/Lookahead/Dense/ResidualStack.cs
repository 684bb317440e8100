using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Keeps residuals for several prefixes of the present path, so that a new one is made from a slightly larger one and
/// not from the whole formula. A new one is worth making only when the path has grown by a hundredth of the variables.
/// </summary>
internal sealed class ResidualStack(ClauseSet clauses)
{
    /// <summary>Deeper residuals share the last level, which keeps memory linear in the formula.</summary>
    private const int MostLevels = 24;

    private readonly List<(Residual Residual, int Length)> levels = [(Residual.Of(clauses), 0)];
    private readonly Lit[] path = new Lit[clauses.VariableCount];
    private readonly int[] numbers = new int[clauses.VariableCount];
    private readonly int[] codes = new int[clauses.VariableCount];
    private readonly int[] scratch = new int[2 * (clauses.VariableCount + 1)];
    private int top;

    public Residual Top => levels[top].Residual;

    /// <summary>How many literals of the path <see cref="Top"/> has taken into account.</summary>
    public int Length => levels[top].Length;

    public void Reset() => top = 0;

    /// <summary>The code in <see cref="Top"/> of a literal, or −1 if its variable has a value there.</summary>
    public int CodeOf(Lit literal)
    {
        var number = numbers[literal.Variable];
        var isFree = number < Top.Variables.Length && Top.Variables[number] == literal.Variable;
        return isFree ? (2 * number) + (literal.Code & 1) : -1;
    }

    /// <summary>
    /// Makes <see cref="Top"/> a residual for all paths through a link, and returns the ticks that this took.
    /// </summary>
    public long MoveTo(SearchTree tree, int link)
    {
        var length = tree[link].Length;
        var unchanged = length;
        for (; link != SearchTree.Root; link = tree[link].Parent)
        {
            var place = tree[link].Length - 1;
            unchanged = path[place] == tree[link].Literal ? unchanged : place;
            path[place] = tree[link].Literal;
        }

        while (Length > unchanged)
        {
            top--;
        }

        Index();
        var parent = Top;
        if (length - Length <= parent.Variables.Length / 100)
        {
            return length + parent.RowCount;
        }

        for (var place = Length; place < length; place++)
        {
            codes[place] = CodeOf(path[place]);
        }

        if (++top == levels.Count)
        {
            levels.Add((new Residual(), 0));
        }

        levels[top] = (levels[top].Residual, length);
        Top.Reduce(parent, codes.AsSpan(levels[top - 1].Length..length), scratch);
        if (top == MostLevels)
        {
            (levels[top], levels[top - 1]) = (levels[top - 1], levels[top]);
            top--;
        }

        Index();
        return length + (3 * parent.RowCount) + parent.Size;
    }

    private void Index()
    {
        var variables = Top.Variables;
        for (var number = 1; number < variables.Length; number++)
        {
            numbers[variables[number]] = number;
        }
    }
}
