using System.Numerics;
using System.Runtime.Intrinsics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// The <c>probe</c> heuristic for formulas that are small enough to be swept again and again. It takes up to sixteen
/// neighbouring leaves, weighs their literals, probes their best variables in one run of the kernel, and at each leaf
/// that stays open guesses the variable whose two values shorten the most.
/// </summary>
internal sealed class DenseLookahead(ClauseSet clauses, GuessModel model) : ILookahead
{
    // Sweeping stops when only so many of sixteen leaves still change: more passes cost more than the nodes they save.
    private const int LeavesLeftChanging = 3;

    private readonly ResidualStack residuals = new(clauses);
    private readonly Batch batch = new(RowCount(clauses));
    private readonly LiteralWeights weights = new(RowCount(clauses), model);
    private readonly Preselection preselection = new(RowCount(clauses) / 2, model);
    private readonly AlignedArray<Vector512<ushort>> shortening = new(RowCount(clauses));
    private readonly (int Code, uint Words)[] found = new (int, uint)[RowCount(clauses)];
    private readonly ushort[] scores = new ushort[Batch.LanesPerWord * Batch.Words];
    private readonly int[] guesses = new int[Batch.Words];
    private readonly uint[] guessedLanes = new uint[Batch.Words];
    private readonly (int First, int Second)?[] forks = new (int, int)?[Batch.Words];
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
        var rounds = weights.Estimate(residual, batch.Rows);
        var finished = preselection.Seed(batch, residual, weights, placements.Span);

        // A tree with a cutoff sweeps to the end, because the bound needs a complete probe before each guess.
        var earlyExitThreshold =
            tree.Cutoff == SearchTree.NoCutoff ? LeavesLeftChanging * batch.Count / Batch.Words : 0;
        var passes = batch.Probe(earlyExitThreshold, cancellation);
        Ticks += 2000 + ((passes + rounds + 1L) * residual.Size * 5 / 8)
            + ((passes + (4L * rounds) + 24) * residual.RowCount);
        if ((finished & batch.Alive) != 0)
        {
            var satisfied = batch.LeafOf(BitOperations.Log2(finished & batch.Alive));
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
        weights.WeighShortening(residual, batch.Rows, rowWeights);
        LaneSums.Add(batch.Rows, rowWeights, scores);
        Array.Clear(guessedLanes);
        for (var leaf = 0; leaf < batch.Count; leaf++)
        {
            var lane = guesses[leaf] = (batch.Failing & batch.WordsOf(leaf)) == 0 ? BestLane(leaf, residual) : -1;
            if (lane >= 0)
            {
                guessedLanes[lane / Batch.LanesPerWord] = 3u << (lane & ~1);
            }
        }
    }

    private int ScoreOf(int lane) => scores[LaneSums.PlaceOf(lane)];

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
            for (var pairs = batch.Open[word] & Batch.EvenLanes; pairs != 0; pairs &= pairs - 1)
            {
                var lane = (Batch.LanesPerWord * word) + BitOperations.TrailingZeroCount(pairs);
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
        for (var leaf = 0; leaf < batch.Count; leaf++)
        {
            var (link, lane) = (batch.Leaves[leaf], guesses[leaf]);
            var isAlive = (batch.Alive & batch.WordsOf(leaf)) != 0;
            if (!isAlive)
            {
                tree.Close(link);
            }

            forks[leaf] =
                isAlive && lane >= 0 ? tree.Fork(link, residual.Original(batch.CodeOf(lane)), ShareOf(lane)) : null;
        }

        var guessed = Vector512.Create<uint>(guessedLanes);
        foreach (var (code, words) in batch.Alive == 0 ? [] : batch.RowsWith(guessed, found))
        {
            for (var left = words; left != 0; left &= left - 1)
            {
                var leaf = batch.LeafOf(BitOperations.TrailingZeroCount(left));
                var lane = guesses[leaf];
                if (forks[leaf] is var (first, second) && code >> 1 != batch.CodeOf(lane) >> 1
                    && batch.IsFree(leaf, code))
                {
                    first = batch.Has(code, lane) ? tree.Imply(first, residual.Original(code)) : first;
                    second = batch.Has(code, lane ^ 1) ? tree.Imply(second, residual.Original(code)) : second;
                    forks[leaf] = (first, second);
                }
            }
        }

        for (var leaf = 0; leaf < batch.Count; leaf++)
        {
            if (forks[leaf] is var (first, second))
            {
                tree.PushFork(first, second);
            }
            else if ((batch.Alive & batch.WordsOf(leaf)) != 0 && guesses[leaf] < 0)
            {
                tree.Push(batch.Leaves[leaf]);
            }
        }
    }
}
