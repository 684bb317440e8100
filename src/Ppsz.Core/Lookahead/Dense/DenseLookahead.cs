using System.Numerics;
using System.Runtime.Intrinsics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// The <c>probe</c> heuristic for formulas that are small enough to be swept again and again. It takes up to eight
/// neighbouring leaves, weighs their literals, probes their best variables in one run of the kernel, and at each leaf
/// that stays open guesses the variable whose two values shorten the most.
/// </summary>
internal sealed class DenseLookahead(ClauseSet clauses) : ILookahead
{
    private readonly ResidualStack residuals = new(clauses);
    private readonly Batch batch = new(RowCount(clauses));
    private readonly LiteralWeights weights = new(RowCount(clauses));
    private readonly Preselection preselection = new(RowCount(clauses) / 2);
    private readonly AlignedArray<Vector512<ushort>> shortening = new(RowCount(clauses));
    private readonly (int Code, uint Words)[] found = new (int, uint)[RowCount(clauses)];
    private readonly ushort[] scores = new ushort[64 * Batch.Words];
    private readonly int[] guesses = new int[Batch.Words];
    private readonly ulong[] guessedLanes = new ulong[Batch.Words];
    private ReadOnlyMemory<int> placements;
    private ReadOnlyMemory<Lit> rootUnits;

    public long Ticks { get; private set; }

    public void Reset(ReadOnlyMemory<int> placements, ReadOnlyMemory<Lit> rootUnits)
    {
        (this.placements, this.rootUnits, Ticks) = (placements, rootUnits, 0);
        residuals.Reset();
    }

    public bool[]? Expand(SearchTree tree, CancellationToken cancellation)
    {
        batch.Take(tree);
        Ticks += residuals.MoveTo(tree, tree.Meeting(batch.Leaves[0], batch.Leaves[^1])) + (4 * batch.Load(residuals));
        ImplyRootUnits();

        var residual = residuals.Top;
        weights.Estimate(residual, batch.Rows);
        var finished = preselection.Seed(batch, residual, weights, placements.Span);

        // Stop sweeping when only one of the eight leaves still changes: the extra passes cost more than the nodes they
        // save. A tree with a cutoff sweeps to the end, because the bound needs a complete probe before each guess.
        var earlyExitThreshold = batch.Count == Batch.Words && tree.Cutoff == SearchTree.NoCutoff ? 1 : 0;
        var passes = batch.Probe(earlyExitThreshold, cancellation);
        Ticks += 1000 + ((passes + 3L) * residual.Size * 5 / 8) + ((passes + 32L) * residual.RowCount);
        if ((finished & batch.Alive) != 0)
        {
            var satisfied = BitOperations.Log2(finished & batch.Alive) / batch.WordsPerLeaf;
            return tree.Values(batch.Leaves[satisfied], clauses.VariableCount);
        }

        if (batch.Alive != 0)
        {
            batch.ImplyOwn(found);
            ChooseGuesses(residual);
        }

        Conclude(tree, residual);
        return null;
    }

    private static int RowCount(ClauseSet clauses) => 2 * (clauses.VariableCount + 1);

    private void ImplyRootUnits()
    {
        Ticks += 2 * rootUnits.Length;
        foreach (var unit in rootUnits.Span)
        {
            for (int code = residuals.CodeOf(unit), leaf = 0; code >= 0 && leaf < batch.Count; leaf++)
            {
                if (batch.IsFree(leaf, code))
                {
                    batch.Imply(leaf, code);
                }
            }
        }
    }

    /// <summary>
    /// Finds for each leaf the lane of the literal to try first, or −1 if it is not ready for a guess.
    /// </summary>
    private void ChooseGuesses(Residual residual)
    {
        var rowWeights = shortening.First(residual.RowCount);
        weights.WeighShortening(residual, rowWeights);
        var rows = batch.Rows;
        for (var code = 0; code < rows.Length; code++)
        {
            // What is true at the leaf itself is in every lane and tells none apart.
            rowWeights[code] = Vector512.AndNot(rowWeights[code], (rows[code].AsInt64() >> 63).AsUInt16());
        }

        Kernel.Sum(rows, rowWeights, scores);
        Array.Clear(guessedLanes);
        for (var leaf = 0; leaf < batch.Count; leaf++)
        {
            var lane = guesses[leaf] = (batch.Failing & batch.WordsOf(leaf)) == 0 ? BestLane(leaf, residual) : -1;
            if (lane >= 0)
            {
                guessedLanes[lane >> 6] = 3UL << (lane & ~1);
            }
        }
    }

    private int ScoreOf(int lane) => scores[Kernel.PlaceOfSum(lane)];

    /// <summary>
    /// Estimates the share of a fork's work that lies below a lane's literal. The value that constrains less has the
    /// larger subtree. The slope is fitted to random 3-SAT and 4-SAT.
    /// </summary>
    private double ShareOf(int lane) =>
        0.5 + (0.4 * (ScoreOf(lane ^ 1) - ScoreOf(lane)) / (ScoreOf(lane ^ 1) + ScoreOf(lane) + 1));

    private int BestLane(int leaf, Residual residual)
    {
        var (best, bestRank) = (-1, long.MinValue);
        for (var word = leaf * batch.WordsPerLeaf; word < (leaf + 1) * batch.WordsPerLeaf; word++)
        {
            for (var pairs = batch.Open[word] & 0x5555555555555555; pairs != 0; pairs &= pairs - 1)
            {
                var lane = (64 * word) + BitOperations.TrailingZeroCount(pairs);
                long positive = ScoreOf(lane), negative = ScoreOf(lane + 1);
                long placement =
                    placements.IsEmpty ? 0 : placements.Span[residual.Original(batch.CodeOf(lane)).Variable];
                var rank = (positive * negative) - (placement << 32);
                if (rank > bestRank && batch.IsFree(leaf, batch.CodeOf(lane)))
                {
                    // The value that constrains less comes first, since a solution is likelier there.
                    (best, bestRank) = (positive <= negative ? lane : lane + 1, rank);
                }
            }
        }

        return best;
    }

    /// <summary>
    /// Hands the leaves back to the tree. A guess's two paths start with what their lanes have found.
    /// </summary>
    private void Conclude(SearchTree tree, Residual residual)
    {
        var implied = batch.Alive == 0 ? [] : batch.RowsWith(Vector512.Create<ulong>(guessedLanes), found);
        for (var place = 0; place < batch.Count; place++)
        {
            var (leaf, lane) = (batch.Leaves[place], guesses[place]);
            if ((batch.Alive & batch.WordsOf(place)) == 0)
            {
                tree.Close(leaf);
            }
            else if (lane < 0)
            {
                tree.Push(leaf);
            }
            else if (tree.Fork(leaf, residual.Original(batch.CodeOf(lane)), ShareOf(lane)) is var (first, second))
            {
                foreach (var (code, words) in implied)
                {
                    if (((words >> (lane >> 6)) & 1) != 0 && code >> 1 != batch.CodeOf(lane) >> 1
                        && batch.IsFree(place, code))
                    {
                        first = batch.Has(code, lane) ? tree.Imply(first, residual.Original(code)) : first;
                        second = batch.Has(code, lane ^ 1) ? tree.Imply(second, residual.Original(code)) : second;
                    }
                }

                tree.PushFork(first, second);
            }
        }
    }
}
