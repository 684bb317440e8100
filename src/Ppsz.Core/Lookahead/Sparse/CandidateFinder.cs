using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead.Sparse;

/// <summary>
/// Finds the variables that may be guessed next without looking at all of them. Under a hashed order that is the free
/// one with the least placement. Under order 0 it is those in the clauses that were shortened last, and then the
/// heaviest.
/// </summary>
internal sealed class CandidateFinder
{
    private readonly ClauseSet clauses;
    private readonly PathAssignment trail;
    private readonly int[] heaviestFirst;

    // For each depth of the present path, how many variables of the order had a value there.
    private readonly int[] passed;
    private int[] byPlacement = [];
    private int[] counters = [];

    public CandidateFinder(ClauseSet clauses, PathAssignment trail, CancellationToken cancellation)
    {
        (this.clauses, this.trail) = (clauses, trail);
        var weights = VariableRanking.LiteralWeights(clauses, cancellation);
        heaviestFirst = VariableRanking.ByMerit(weights, (positive, negative) => positive * negative);
        passed = new int[clauses.VariableCount + 1];
    }

    public bool IsOrdered { get; private set; }

    public void Reset(ReadOnlySpan<int> placements)
    {
        Array.Clear(passed);
        IsOrdered = !placements.IsEmpty;
        if (IsOrdered)
        {
            // Placements are below the least prime that is at least n, and so below 2n + 1.
            byPlacement = byPlacement.Length > 0 ? byPlacement : new int[placements.Length];
            counters = counters.Length > 0 ? counters : new int[(2 * placements.Length) + 2];
            VariableRanking.Sort(heaviestFirst, placements, counters, byPlacement);
            trail.Visits += 2 * placements.Length;
        }
    }

    /// <summary>
    /// Fills <paramref name="found"/> with free variables as far as it can, and returns that part of it.
    /// </summary>
    /// <param name="depth">The number of decisions on the path.</param>
    /// <param name="isNewDepth">Whether the last of them was not on the path at the last call.</param>
    /// <param name="found">Room for the variables.</param>
    public Span<int> Find(int depth, bool isNewDepth, Span<int> found)
    {
        var order = IsOrdered ? byPlacement : heaviestFirst;
        var start = isNewDepth ? passed[depth - 1] : passed[depth];
        var next = start;
        while (next < order.Length && !trail.IsFree(Lit.Of(order[next], true)))
        {
            next++;
        }

        passed[depth] = next;
        found = IsOrdered ? found[..1] : found;
        var count = IsOrdered ? 0 : FindRecent(found[..^1]);
        for (var end = Math.Min(order.Length, next + (8 * found.Length)); next < end && count < found.Length; next++)
        {
            count = Offer(order[next], found, count);
        }

        trail.Visits += 1 + ((next - start) / 4);
        return found[..count];
    }

    private int FindRecent(Span<int> found)
    {
        var count = 0;
        var recent = trail.Literals[Math.Max(0, trail.Literals.Length - (4 * found.Length))..];
        for (var place = recent.Length - 1; place >= 0 && count < found.Length; place--)
        {
            foreach (var clause in clauses.ClausesWith(~recent[place]))
            {
                foreach (var literal in count < found.Length && trail.FreeIn(clause) > 0 ? clauses[clause] : [])
                {
                    count = Offer(literal.Variable, found, count);
                }
            }
        }

        return count;
    }

    private int Offer(int variable, Span<int> found, int count)
    {
        if (count < found.Length && trail.IsFree(Lit.Of(variable, true)) && !found[..count].Contains(variable))
        {
            found[count++] = variable;
        }

        return count;
    }
}
