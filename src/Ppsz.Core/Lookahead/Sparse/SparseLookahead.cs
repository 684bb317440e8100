using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Expands one leaf at a time, at a cost that does not grow with the formula. It always propagates units and sets the
/// pure literals that it comes across. On top of that it may probe its candidates, and it may test the variable that it
/// is about to guess for τ-implication.
/// </summary>
/// <remarks>Every path that it hands back to the tree has been propagated up to its last literal.</remarks>
internal sealed class SparseLookahead : ILookahead
{
    private const int MostCandidates = WorkListKernel.Lanes / 2;
    private const int ProbeVisitsPerCandidate = 625;

    private readonly ClauseSet clauses;
    private readonly Meter visits = new();
    private readonly PartialAssignment assignment;
    private readonly CandidateFinder finder;
    private readonly WorkListKernel? kernel;
    private readonly TauImplication? implication;
    private readonly WitnessProof witnessProof;
    private readonly int[] unitClauses;
    private readonly Stack<Lit> missing = [];
    private readonly int visitTicks;
    private ReadOnlyMemory<Lit> rootUnits;
    private int rootUnitsSetAt;
    private long implicationTicksAtReset;

    // The path that the assignment holds, if it holds one, and how many of its literals have been propagated.
    private bool isOnTree;
    private int leaf;
    private int propagated;

    public SparseLookahead(ClauseSet clauses, bool probes, TauImplication? implication, CancellationToken cancellation)
    {
        (this.clauses, this.implication) = (clauses, implication);
        assignment = new PartialAssignment(clauses, visits);
        finder = new CandidateFinder(clauses, assignment, visits, cancellation);
        kernel = probes ? new WorkListKernel(clauses, assignment, visits) : null;
        witnessProof = new WitnessProof(assignment);
        unitClauses = [.. Enumerable.Range(0, clauses.ClauseCount).Where(clause => clauses[clause].Length <= 1)];

        // A visit is a fixed piece of work and a jump in memory.
        visitTicks = 6 + (2 * CacheWeight.Of(clauses));
    }

    public long Ticks => (visits.Ticks * visitTicks) + (implication?.Ticks ?? 0) - implicationTicksAtReset;

    public long SetupTicks { get; private set; }

    public void Reset(ReadOnlyMemory<int> placements, ReadOnlyMemory<Lit> rootUnits)
    {
        assignment.Undo(0);
        (isOnTree, visits.Ticks, SetupTicks) = (false, 0, 0);
        finder.Reset(placements.Span);
        (this.rootUnits, rootUnitsSetAt) = (rootUnits, int.MaxValue);
        implicationTicksAtReset = implication?.Ticks ?? 0;
    }

    public bool[]? Expand(SearchTree tree, CancellationToken cancellation)
    {
        var kept = MoveToNextLeaf(tree);
        if (tree.Bookmark is [.., var paused])
        {
            Guess(tree, new Lit(paused));
            return null;
        }

        var (depth, isNewDepth) = (tree[leaf].Depth, tree[leaf].Kind == LinkKind.Decision);
        SetRootUnits(kept);
        if (!Propagate(tree, cancellation))
        {
            return Close(tree);
        }

        // The longer the search has gone without a conflict, the less a careful choice pays, so it weighs fewer.
        var wanted = Math.Max(2, MostCandidates >> Math.Min(8, tree.GuessesSinceConflict / 32));
        var variables = finder.Find(depth, isNewDepth, (stackalloc int[MostCandidates])[..wanted]);
        if (variables.IsEmpty)
        {
            Debug.Assert(assignment.Count == clauses.VariableCount);
            return assignment.ToModel();
        }

        Span<Lit> literals = stackalloc Lit[2 * MostCandidates];
        Span<float> scores = stackalloc float[2 * MostCandidates];
        literals = literals[..Weigh(variables, literals, scores)];
        ExtendPath(tree);

        // The bound needs complete probes under the hashed orders, and nothing of order 0.
        var mostVisits = finder.IsOrdered ? long.MaxValue : wanted * ProbeVisitsPerCandidate;
        var failed = kernel?.Probe(literals, scores, mostVisits, cancellation) ?? 0;
        for (; failed != 0; failed &= failed - 1)
        {
            if (~literals[BitOperations.TrailingZeroCount(failed)] is var forced && assignment.IsFree(forced.Variable))
            {
                Force(tree, forced);
                tree.GuessesSinceConflict = 0;
                if (!Propagate(tree, cancellation))
                {
                    return Close(tree);
                }
            }
        }

        Guess(tree, Best(literals, scores));
        return null;
    }

    /// <summary>
    /// Takes the tree's next leaf and makes the assignment hold its path. Returns how many literals stayed as they
    /// were.
    /// </summary>
    private int MoveToNextLeaf(SearchTree tree)
    {
        tree.Take(new Span<int>(ref leaf));
        var last = tree[leaf];

        // Depth first, the next leaf is the present one or a decision that hangs on the present path.
        var kept = !isOnTree ? 0 : last.Length - (last.Kind == LinkKind.Decision ? 1 : 0);
        assignment.Undo(kept);
        for (var link = last; link.Length > kept; link = tree[link.Parent])
        {
            missing.Push(link.Literal);
        }

        while (missing.TryPop(out var literal))
        {
            assignment.Push(literal);
        }

        if (isOnTree)
        {
            propagated = Math.Min(propagated, kept);
        }
        else
        {
            // A path that ends at the root or at a fixed decision may never have been propagated at all.
            var isNew = leaf == SearchTree.Root || (last.Kind == LinkKind.Decision && last.Depth <= tree.Floor);
            (isOnTree, propagated, SetupTicks) = (true, isNew ? 0 : last.Length - 1, Ticks);
        }

        return kept;
    }

    /// <summary>Unit propagation. Returns false at a conflict.</summary>
    private bool Propagate(SearchTree tree, CancellationToken cancellation)
    {
        var isConsistent = (propagated > 0 || Array.TrueForAll(unitClauses, assignment.PropagateClause))
            && assignment.PropagateFrom(propagated, cancellation);
        if (isConsistent)
        {
            propagated = assignment.Count;
            ExtendPath(tree);
        }

        return isConsistent;
    }

    /// <summary>Adds to the path the assignment's new literals, which need no lemma.</summary>
    private void ExtendPath(SearchTree tree)
    {
        foreach (var literal in assignment.Trail[tree[leaf].Length..])
        {
            leaf = tree.Imply(leaf, literal);
        }
    }

    private void Force(SearchTree tree, Lit literal)
    {
        Debug.Assert(tree[leaf].Length == assignment.Count);
        leaf = tree.Force(leaf, literal);
        assignment.Push(literal);
    }

    private bool[]? Close(SearchTree tree)
    {
        tree.GuessesSinceConflict = 0;
        tree.Close(leaf);
        return null;
    }

    /// <summary>
    /// Sets the root-level units, at the start and whenever backtracking has taken some of them back.
    /// </summary>
    private void SetRootUnits(int keptLiterals)
    {
        if (keptLiterals < rootUnitsSetAt)
        {
            visits.Ticks += rootUnits.Length / 8;
            foreach (var unit in rootUnits.Span)
            {
                if (assignment.IsFree(unit.Variable))
                {
                    assignment.Push(unit);
                }
            }

            rootUnitsSetAt = rootUnits.IsEmpty ? 0 : assignment.Count;
        }
    }

    /// <summary>
    /// Sets the pure variables. Lists both literals of the others, each with the weight of the clauses that it
    /// shortens.
    /// </summary>
    private int Weigh(ReadOnlySpan<int> variables, Span<Lit> literals, Span<float> scores)
    {
        var count = 0;
        foreach (var variable in variables)
        {
            var literal = Lit.Of(variable, true);
            (literals[count], literals[count + 1]) = (literal, ~literal);
            (scores[count], scores[count + 1]) = (WeightOfClausesWith(~literal), WeightOfClausesWith(literal));
            if (scores[count] == 0 || scores[count + 1] == 0)
            {
                assignment.Push(scores[count + 1] == 0 ? ~literal : literal);
            }
            else
            {
                count += 2;
            }
        }

        return count;
    }

    private float WeightOfClausesWith(Lit literal)
    {
        var weight = 0f;
        foreach (var clause in clauses.ClausesWith(literal))
        {
            weight += assignment.FreeIn(clause) is > 0 and var free ? VariableRanking.Weight(free) : 0;
        }

        return weight;
    }

    /// <summary>Of the free variable with the greatest product of scores, the literal that constrains less.</summary>
    private Lit? Best(ReadOnlySpan<Lit> literals, ReadOnlySpan<float> scores)
    {
        var (best, bestProduct) = (default(Lit?), -1f);
        for (var lane = 0; lane < literals.Length; lane += 2)
        {
            if (scores[lane] * scores[lane + 1] > bestProduct && assignment.IsFree(literals[lane].Variable))
            {
                best = literals[scores[lane] <= scores[lane + 1] ? lane : lane + 1];
                bestProduct = scores[lane] * scores[lane + 1];
            }
        }

        return best;
    }

    private void Guess(SearchTree tree, Lit? choice)
    {
        Debug.Assert(tree[leaf].Length == assignment.Count);
        if (choice is not { } literal || (implication is not null && !MustGuess(tree, literal, implication)))
        {
            tree.Push(leaf);
        }
        else if (tree.Fork(leaf, literal) is var (first, second))
        {
            tree.GuessesSinceConflict++;
            tree.PushFork(first, second);
        }
    }

    /// <summary>
    /// Tests the literal's variable for τ-implication. False if that forces the variable, or if the test pauses. After
    /// a pause the tree keeps the test's bookmark, followed by the literal.
    /// </summary>
    private bool MustGuess(SearchTree tree, Lit literal, TauImplication test)
    {
        test.Bookmark.Clear();
        test.Bookmark.AddRange(CollectionsMarshal.AsSpan(tree.Bookmark)[..Math.Max(0, tree.Bookmark.Count - 1)]);
        tree.Bookmark.Clear();
        if (!test.TryDecide(literal.Variable, assignment.Values, out var implied))
        {
            tree.Bookmark.AddRange(test.Bookmark);
            tree.Bookmark.Add(literal.Code);
            return false;
        }

        if (implied is { } forced)
        {
            ForceByWitness(tree, forced, test.Witness);
        }

        return implied is null;
    }

    private void ForceByWitness(SearchTree tree, Lit literal, ReadOnlySpan<int> witness)
    {
        if (tree.Log is { } log)
        {
            // Asking for a proof must not change the ticks.
            var before = visits.Ticks;
            witnessProof.Refute(tree, leaf, log, ~literal, witness);
            visits.Ticks = before;
        }

        // The tree adds the same lemma once more and deletes its own later, so the first copy can go now.
        Force(tree, literal);
        tree.Log?.Delete(tree.Lemma(leaf, literal));
    }
}
