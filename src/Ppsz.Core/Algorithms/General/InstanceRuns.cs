using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.General;

/// <summary>What the runs of all instances have in common: their trees' roots, cutoffs, orders and budgets.</summary>
internal sealed class InstanceRuns(SearchContext context)
{
    private readonly HashFamily family = new(context.Clauses.VariableCount, context.Tau);
    private PartialAssignments? assignments;

    public long Orders => family.Size;

    /// <summary>The ticks in a unit of work, which is about one look at the whole formula.</summary>
    public long Unit => 16L * (context.Clauses.LiteralCount + 64);

    /// <summary>
    /// Starts the tree of an instance's present run. Returns false if it has no choice of variables left.
    /// </summary>
    public bool Begin(SearchTree tree, in Instance instance, Span<Lit> fixedLiterals, CancellationToken cancellation)
    {
        // Threads that race here make equal objects.
        assignments ??= new PartialAssignments(context.Clauses, cancellation);
        if (!assignments.Write(instance.Choice, instance.Assignment, fixedLiterals))
        {
            return false;
        }

        tree.Begin(fixedLiterals, Guesses(context.Clauses.VariableCount - fixedLiterals.Length));
        return true;
    }

    /// <summary>The placements of an order, written into <paramref name="room"/>, or nothing for order 0.</summary>
    public ReadOnlyMemory<int> Place(long order, ref int[]? room)
    {
        if (order == 0)
        {
            return default;
        }

        family.Place(order, room ??= new int[context.Clauses.VariableCount]);
        return room;
    }

    /// <summary>
    /// The cutoff. Unit clauses force a variable under the cuts of frozen trees of depth 1, and probes under those of
    /// depth 2, so for these heuristics τ counts only as far as it gives such a depth.
    /// </summary>
    private int Guesses(int freeVariables)
    {
        var depth = Cutoff.Depth(context.K, context.Tau);
        var deepest = context.Options.Heuristic switch { LookaheadPool.Tau => depth, LookaheadPool.Unit => 1, _ => 2 };
        var tau = context.Tau;
        while (Cutoff.Depth(context.K, tau) > deepest)
        {
            tau--;
        }

        return Cutoff.Guesses(freeVariables, context.K, tau);
    }
}
