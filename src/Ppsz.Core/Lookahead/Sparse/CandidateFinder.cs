using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Finds the variables that may be guessed next without looking at all of them. Under a hashed order that is the free
/// one with the least placement. Under order 0 it is those in the clauses that were shortened last, and then the
/// heaviest.
/// </summary>
internal sealed class CandidateFinder
{
    private readonly ClauseSet clauses;
    private readonly PartialAssignment assignment;
    private readonly Meter visits;
    private readonly int[] heaviestFirst;

    // For each depth of the present path, how many variables at the start of the order are known to have a value there.
    private readonly int[] passed;
    private int[] byPlacement = [];
    private int[] counters = [];

    public CandidateFinder(
        ClauseSet clauses, PartialAssignment assignment, Meter visits, CancellationToken cancellation)
    {
        (this.clauses, this.assignment, this.visits) = (clauses, assignment, visits);
        var weights = VariableRanking.LiteralWeights(clauses, cancellation);
        heaviestFirst = VariableRanking.ByMerit(weights, (positive, negative) => positive * negative);
        passed = new int[clauses.VariableCount + 1];
    }

    public bool IsOrdered { get; private set; }

    public void Reset(ReadOnlySpan<int> placements)
    {
        Array.Clear(passed);
        visits.Ticks += passed.Length / 64;
        IsOrdered = !placements.IsEmpty;
        if (IsOrdered)
        {
            // Placements are below the least prime that is at least n, and so below 2n + 1.
            byPlacement = byPlacement.Length > 0 ? byPlacement : new int[placements.Length];
            counters = counters.Length > 0 ? counters : new int[(2 * placements.Length) + 2];
            VariableRanking.Sort(heaviestFirst, placements, counters, byPlacement);
            visits.Ticks += 2 * placements.Length;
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
        while (next < order.Length && !assignment.IsFree(order[next]))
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

        visits.Ticks += 1 + ((next - start) / 4);
        return found[..count];
    }

    /// <summary>Takes variables from the clauses that the last literals of the path have shortened.</summary>
    private int FindRecent(Span<int> found)
    {
        var count = 0;
        var recent = assignment.Trail[Math.Max(0, assignment.Count - (4 * found.Length))..];
        for (var place = recent.Length - 1; place >= 0 && count < found.Length; place--)
        {
            var shortened = clauses.ClausesWith(~recent[place]);
            for (var next = 0; next < shortened.Length && count < found.Length; next++)
            {
                // A clause with many free literals says little about any of them, and is slow to read.
                if (assignment.FreeIn(shortened[next]) is > 0 and <= LongClauses.LongestShort)
                {
                    visits.Ticks += clauses[shortened[next]].Length / 4;
                    foreach (var literal in clauses[shortened[next]])
                    {
                        count = Offer(literal.Variable, found, count);
                    }
                }
            }
        }

        return count;
    }

    private int Offer(int variable, Span<int> found, int count)
    {
        if (count < found.Length && assignment.IsFree(variable) && !found[..count].Contains(variable))
        {
            found[count++] = variable;
        }

        return count;
    }
}
