using System.Globalization;
using System.Text;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <param name="Variable">The label, or null for the dummy κ.</param>
/// <param name="Literal">The solution's literal of that variable.</param>
/// <param name="Clause">
/// C(v): a clause that is falsified when the variables on the path are flipped. A leaf has none.
/// </param>
/// <param name="Children">One for each variable of the clause that is not on the path, or else one κ.</param>
internal sealed record TreeVertex(int? Variable, int? Literal, int[]? Clause, TreeVertex[] Children);

/// <summary>
/// Liu's Algorithm 5. It also builds the critical clause tree of Hertli, Moser and Scheder, which is the same but for
/// one case that a frozen variable rules out: a vertex stays a leaf if flipping its path gives another solution.
/// </summary>
internal sealed class ClauseTree(ClauseSet clauses, bool[] solution, Meter meter, CancellationToken cancellation)
{
    private const int MostLeaves = 4096;

    // The solution, with the variables on the path flipped.
    private readonly bool[] values = [.. solution];
    private readonly List<int> path = [];

    /// <summary>The greatest depth at which a tree over clauses of this width is sure to stay small.</summary>
    public static int DeepestFor(int width) => Bounds.Cutoff.Depth(Math.Max(2, width - 1), MostLeaves);

    public static string ToDot(TreeVertex root)
    {
        var (dot, vertices) = (new StringBuilder("digraph tree {\n  node [shape=box, style=rounded];\n"), 0);
        Write(root);
        return dot.Append("}\n").ToString();

        void Write(TreeVertex vertex)
        {
            var number = vertices++;
            var label = vertex.Variable is { } variable ? $"x{variable}" : "κ";
            var clause = vertex.Clause is { } literals ? $"\\n({string.Join(' ', literals)})" : "";
            dot.Append(CultureInfo.InvariantCulture, $"  v{number} [label=\"{label}{clause}\"];\n");
            foreach (var child in vertex.Children)
            {
                dot.Append(CultureInfo.InvariantCulture, $"  v{number} -> v{vertices};\n");
                Write(child);
            }
        }
    }

    /// <summary>The subtree for a variable, or for κ.</summary>
    public TreeVertex Construct(int? label, int depth)
    {
        // Line 1.
        if (label is not { } variable)
        {
            return Grow(depth);
        }

        Flip(variable);
        path.Add(variable);
        var vertex = Grow(depth);
        path.RemoveAt(path.Count - 1);
        Flip(variable);
        var literal = Lit.Of(variable, solution[variable]);
        return vertex with { Variable = variable + 1, Literal = clauses.ToDimacs(literal) };
    }

    /// <summary>Lines 2 to 10.</summary>
    private TreeVertex Grow(int depth)
    {
        if (depth == 0 || FalsifiedClause() is not { } clause)
        {
            return new TreeVertex(null, null, null, []);
        }

        var labels = clause.Select(literal => literal.Variable).Except(path).Cast<int?>().DefaultIfEmpty().ToList();
        return new TreeVertex(
            null,
            null,
            Array.ConvertAll(clause, clauses.ToDimacs),
            [.. labels.Select(label => Construct(label, depth - 1))]);
    }

    /// <summary>
    /// A clause that the flips on the path falsify, if there is one. It must contain a flipped variable. The clauses of
    /// the last variable are tried first, so that a vertex's clause tends to contain the vertex's label.
    /// </summary>
    private Lit[]? FalsifiedClause()
    {
        foreach (var variable in Enumerable.Reverse(path))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var clause in clauses.ClausesWith(Lit.Of(variable, solution[variable])))
            {
                if (IsFalsified(clauses[clause]))
                {
                    return clauses[clause].ToArray();
                }
            }
        }

        return null;
    }

    private bool IsFalsified(ReadOnlySpan<Lit> clause)
    {
        meter.Ticks += 1 + (clause.Length / 4);
        foreach (var literal in clause)
        {
            if (values[literal.Variable] == literal.Value)
            {
                return false;
            }
        }

        return true;
    }

    private void Flip(int variable) => values[variable] = !values[variable];
}
