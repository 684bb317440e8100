using Ppsz.Core.Bounds;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// What the runs of all instances have in common: their trees' roots, cutoffs, orders, look-aheads and budgets.
/// </summary>
internal sealed class InstanceRuns
{
    /// <summary>A probe forces a variable under every cut of a frozen tree of up to this depth.</summary>
    private const int DeepestForProbes = 2;

    private readonly SearchContext context;
    private readonly HashFamily family;
    private readonly Func<int, int> cutoff;
    private readonly LookaheadPool forOrderZero;
    private readonly LookaheadPool forHashedOrders;
    private PartialAssignments? assignments;

    /// <param name="context">The formula, the heuristic and τ.</param>
    /// <param name="lookaheads">Those of the heuristic that the options name.</param>
    /// <param name="cutoff">The most guesses for a number of free variables, in place of the proven q.</param>
    public InstanceRuns(SearchContext context, LookaheadPool lookaheads, Func<int, int>? cutoff = null)
    {
        this.context = context;
        family = new HashFamily(context.Clauses.VariableCount, context.Tau);
        this.cutoff = cutoff ?? ProvenCutoff;

        // The bound needs nothing of order 0, so that order is spared the slow test for τ-implication.
        var probesAreTooWeak = context.Options.Heuristic is not (LookaheadPool.Unit or LookaheadPool.Tau)
            && Cutoff.Depth(context.K, context.Tau) > DeepestForProbes;
        forOrderZero = lookaheads;
        forHashedOrders = probesAreTooWeak ? new LookaheadPool(context, context.Clauses, addsTau: true) : lookaheads;
    }

    public long Orders => family.Size;

    /// <summary>The ticks in a unit of work, which is about one look at the whole formula.</summary>
    public long Unit => 16 * (context.Clauses.LiteralCount + 64L);

    public LookaheadPool LookaheadsFor(long order) => order == 0 ? forOrderZero : forHashedOrders;

    /// <summary>The ticks that an instance's present run may take, or <see cref="long.MaxValue"/> if more.</summary>
    public long Budget(in Instance instance) => long.CreateSaturating((Int128)instance.Units * Unit);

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

        tree.Begin(fixedLiterals, cutoff(context.Clauses.VariableCount - fixedLiterals.Length));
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
    /// Unit clauses force a variable only under the cuts of frozen trees of depth 1. So under that heuristic the cutoff
    /// is that of the greatest τ, k² − 1, whose trees are no deeper.
    /// </summary>
    private int ProvenCutoff(int freeVariables)
    {
        var (k, tau) = (context.K, context.Tau);
        var isUnit = context.Options.Heuristic == LookaheadPool.Unit;
        return Cutoff.Guesses(freeVariables, k, isUnit ? (int)Math.Min(tau, ((long)k * k) - 1) : tau);
    }
}
