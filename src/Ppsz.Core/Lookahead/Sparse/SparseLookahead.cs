using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers.Implications;

namespace Ppsz.Core.Lookahead.Sparse;

/// <summary>
/// Expands one leaf at a time, at a cost that does not grow with the formula. It always propagates units and sets the
/// pure literals that it comes across. On top of that it probes its candidates, or tests the variable that it is about
/// to guess for τ-implication, or does neither, which makes the heuristics <c>probe</c>, <c>tau</c> and <c>unit</c>.
/// </summary>
internal sealed class SparseLookahead : ILookahead
{
    private const int MostCandidates = WorkListKernel.Lanes / 2;
    private const int MostProbeVisits = 20_000;

    private readonly ClauseSet clauses;
    private readonly PathAssignment trail;
    private readonly CandidateFinder finder;
    private readonly WorkListKernel? kernel;
    private readonly TauImplication? implication;
    private readonly WitnessProof witnessProof;
    private readonly int visitTicks;
    private ReadOnlyMemory<Lit> rootUnits;
    private int rootUnitsSetAt;
    private int guessesSinceConflict;
    private long implicationTicksAtReset;

    public SparseLookahead(ClauseSet clauses, bool probes, TauImplication? implication, CancellationToken cancellation)
    {
        (this.clauses, this.implication) = (clauses, implication);
        trail = new PathAssignment(clauses);
        finder = new CandidateFinder(clauses, trail, cancellation);
        kernel = probes ? new WorkListKernel(clauses, trail) : null;
        witnessProof = new WitnessProof(trail);

        // A visit is a jump in memory, and costs more the less of the formula fits the caches.
        visitTicks = 8 + Math.Min(24, clauses.LiteralCount >> 18);
    }

    public long Ticks => (trail.Visits * visitTicks) + (implication?.Ticks ?? 0) - implicationTicksAtReset;

    public void Reset(ReadOnlyMemory<int> placements, ReadOnlyMemory<Lit> rootUnits)
    {
        trail.Reset();
        finder.Reset(placements.Span);
        (this.rootUnits, rootUnitsSetAt, guessesSinceConflict) = (rootUnits, int.MaxValue, 0);
        implicationTicksAtReset = implication?.Ticks ?? 0;
    }

    public bool[]? Expand(SearchTree tree, CancellationToken cancellation)
    {
        Span<int> variables = stackalloc int[MostCandidates];
        tree.Take(variables[..1]);
        var leaf = variables[0];
        var kept = trail.MoveTo(tree, leaf);
        if (tree.Bookmark is [.., var paused])
        {
            Guess(tree, new Lit(paused));
            return null;
        }

        SetRootUnits(kept);
        if (!trail.Propagate(cancellation))
        {
            return Close(tree);
        }

        // Where nothing goes wrong, a careful choice is wasted.
        var wanted = Math.Max(2, MostCandidates >> Math.Min(8, guessesSinceConflict / 32));
        variables = finder.Find(tree[leaf].Depth, tree[leaf].Kind == LinkKind.Decision, variables[..wanted]);
        if (variables.IsEmpty)
        {
            return tree.Values(trail.Leaf, clauses.VariableCount);
        }

        Span<Lit> literals = stackalloc Lit[2 * MostCandidates];
        Span<float> scores = stackalloc float[2 * MostCandidates];
        literals = literals[..Weigh(variables, literals, scores)];
        var mostVisits = tree.Cutoff == SearchTree.NoCutoff ? MostProbeVisits : long.MaxValue;
        var failed = kernel?.Probe(literals, scores, mostVisits, cancellation) ?? 0;
        for (; failed != 0; failed &= failed - 1)
        {
            if (~literals[BitOperations.TrailingZeroCount(failed)] is var forced && trail.IsFree(forced))
            {
                trail.Force(forced);
                guessesSinceConflict = 0;
                if (!trail.Propagate(cancellation))
                {
                    return Close(tree);
                }
            }
        }

        Guess(tree, Best(literals, scores));
        return null;
    }

    private bool[]? Close(SearchTree tree)
    {
        guessesSinceConflict = 0;
        tree.Close(trail.Leaf);
        return null;
    }

    private void SetRootUnits(int keptLiterals)
    {
        if (keptLiterals < rootUnitsSetAt)
        {
            trail.Visits += rootUnits.Length / 8;
            foreach (var unit in rootUnits.Span)
            {
                if (trail.IsFree(unit))
                {
                    trail.Imply(unit);
                }
            }

            rootUnitsSetAt = rootUnits.IsEmpty ? 0 : trail.Literals.Length;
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
                trail.Imply(scores[count + 1] == 0 ? ~literal : literal);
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
            weight += trail.FreeIn(clause) is > 0 and var free ? VariableRanking.Weight(free) : 0;
        }

        return weight;
    }

    /// <summary>Of the free variable with the greatest product of scores, the literal that constrains less.</summary>
    private Lit? Best(ReadOnlySpan<Lit> literals, ReadOnlySpan<float> scores)
    {
        var (best, bestProduct) = (default(Lit?), -1f);
        for (var lane = 0; lane < literals.Length; lane += 2)
        {
            if (scores[lane] * scores[lane + 1] > bestProduct && trail.IsFree(literals[lane]))
            {
                best = literals[scores[lane] <= scores[lane + 1] ? lane : lane + 1];
                bestProduct = scores[lane] * scores[lane + 1];
            }
        }

        return best;
    }

    private void Guess(SearchTree tree, Lit? choice)
    {
        if (choice is not { } literal || (implication is not null && !MustGuess(tree, literal, implication)))
        {
            tree.Push(trail.Leaf);
        }
        else if (tree.Fork(trail.Leaf, literal) is var (first, second))
        {
            guessesSinceConflict++;
            tree.Push(second);
            tree.Push(first);
        }
    }

    /// <summary>
    /// False if the test forces the variable, or pauses. The tree then keeps its bookmark, followed by the literal.
    /// </summary>
    private bool MustGuess(SearchTree tree, Lit literal, TauImplication test)
    {
        test.Bookmark.Clear();
        test.Bookmark.AddRange(CollectionsMarshal.AsSpan(tree.Bookmark)[..Math.Max(0, tree.Bookmark.Count - 1)]);
        tree.Bookmark.Clear();
        if (!test.TryDecide(literal.Variable, trail.Values, out var implied))
        {
            tree.Bookmark.AddRange(test.Bookmark);
            tree.Bookmark.Add(literal.Code);
            return false;
        }

        if (implied is { } forced)
        {
            witnessProof.Force(tree, forced, test.Witness);
        }

        return implied is null;
    }
}
