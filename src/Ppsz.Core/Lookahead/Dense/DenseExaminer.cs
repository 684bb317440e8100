using System.Numerics;
using System.Runtime.Intrinsics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead.Dense;

/// <summary>
/// The <c>probe</c> heuristic for formulas that are small enough to be swept again and again. It takes up to eight
/// neighbouring tips, weighs their literals, probes their best variables in one run of the kernel, and at each tip that
/// stays open guesses the variable whose two values shorten the most.
/// </summary>
internal sealed class DenseExaminer(ClauseSet clauses) : IExaminer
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
    private ReadOnlyMemory<Lit> facts;

    public long Ticks { get; private set; }

    public void Reset(ReadOnlyMemory<int> placements, ReadOnlyMemory<Lit> facts)
    {
        (this.placements, this.facts, Ticks) = (placements, facts, 0);
        residuals.Reset();
    }

    public bool[]? Examine(SearchTree tree, CancellationToken cancellation)
    {
        batch.Take(tree);
        Ticks += residuals.MoveTo(tree, tree.Meeting(batch.Tips[0], batch.Tips[^1])) + (4 * batch.Load(residuals));
        ImplyFacts();

        var residual = residuals.Top;
        weights.Estimate(residual, batch.Rows);
        var finished = preselection.Seed(batch, residual, weights, placements.Span);

        // Waiting for the last of eight tips costs more than it finds. But the bound needs the probe of a guessed
        // variable to be complete, so a tree with a cutoff always waits.
        var impatience = batch.Count == Batch.Words && tree.Cutoff == SearchTree.NoCutoff ? 1 : 0;
        var passes = batch.Probe(impatience, cancellation);
        Ticks += 1000 + ((passes + 3L) * residual.Size * 5 / 8) + ((passes + 32L) * residual.RowCount);
        if ((finished & batch.Alive) != 0)
        {
            var satisfied = BitOperations.Log2(finished & batch.Alive) / batch.WordsPerTip;
            return tree.Values(batch.Tips[satisfied], clauses.VariableCount);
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

    private void ImplyFacts()
    {
        Ticks += 2 * facts.Length;
        foreach (var fact in facts.Span)
        {
            for (int code = residuals.CodeOf(fact), tip = 0; code >= 0 && tip < batch.Count; tip++)
            {
                if (batch.IsFree(tip, code))
                {
                    batch.Imply(tip, code);
                }
            }
        }
    }

    /// <summary>
    /// Finds for each tip the lane of the literal to try first, or −1 if it is not ready for a guess.
    /// </summary>
    private void ChooseGuesses(Residual residual)
    {
        var rowWeights = shortening.First(residual.RowCount);
        weights.WeighShortening(residual, rowWeights);
        var rows = batch.Rows;
        for (var code = 0; code < rows.Length; code++)
        {
            // What is true at the tip itself is in every lane and tells none apart.
            rowWeights[code] = Vector512.AndNot(rowWeights[code], (rows[code].AsInt64() >> 63).AsUInt16());
        }

        Kernel.Sum(rows, rowWeights, scores);
        Array.Clear(guessedLanes);
        for (var tip = 0; tip < batch.Count; tip++)
        {
            var lane = guesses[tip] = (batch.Failing & batch.WordsOf(tip)) == 0 ? BestLane(tip, residual) : -1;
            if (lane >= 0)
            {
                guessedLanes[lane >> 6] = 3UL << (lane & ~1);
            }
        }
    }

    private int ScoreOf(int lane) => scores[Kernel.PlaceOfSum(lane)];

    /// <summary>
    /// The value that constrains less has the larger subtree. The slope is fitted to random 3-SAT and 4-SAT.
    /// </summary>
    private double ShareOf(int lane) =>
        0.5 + (0.4 * (ScoreOf(lane ^ 1) - ScoreOf(lane)) / (ScoreOf(lane ^ 1) + ScoreOf(lane) + 1));

    private int BestLane(int tip, Residual residual)
    {
        var (best, bestRank) = (-1, long.MinValue);
        for (var word = tip * batch.WordsPerTip; word < (tip + 1) * batch.WordsPerTip; word++)
        {
            for (var pairs = batch.Open[word] & 0x5555555555555555; pairs != 0; pairs &= pairs - 1)
            {
                var lane = (64 * word) + BitOperations.TrailingZeroCount(pairs);
                long positive = ScoreOf(lane), negative = ScoreOf(lane + 1);
                long placement = placements.IsEmpty ? 0 : placements.Span[residual.Original(batch.CodeOf(lane)).Variable];
                var rank = (positive * negative) - (placement << 32);
                if (rank > bestRank && batch.IsFree(tip, batch.CodeOf(lane)))
                {
                    // The value that constrains less comes first, since a solution is likelier there.
                    (best, bestRank) = (positive <= negative ? lane : lane + 1, rank);
                }
            }
        }

        return best;
    }

    /// <summary>Hands the tips back to the tree. A guess's two paths start with what their lanes have found.</summary>
    private void Conclude(SearchTree tree, Residual residual)
    {
        var implied = batch.Alive == 0 ? [] : batch.RowsWith(Vector512.Create<ulong>(guessedLanes), found);
        for (var place = 0; place < batch.Count; place++)
        {
            var (tip, lane) = (batch.Tips[place], guesses[place]);
            if ((batch.Alive & batch.WordsOf(place)) == 0)
            {
                tree.Close(tip);
            }
            else if (lane < 0)
            {
                tree.Push(tip);
            }
            else if (tree.Fork(tip, residual.Original(batch.CodeOf(lane)), ShareOf(lane)) is var (first, second))
            {
                foreach (var (code, words) in implied)
                {
                    if (((words >> (lane >> 6)) & 1) != 0 && code >> 1 != batch.CodeOf(lane) >> 1 && batch.IsFree(place, code))
                    {
                        first = batch.Has(code, lane) ? tree.Imply(first, residual.Original(code)) : first;
                        second = batch.Has(code, lane ^ 1) ? tree.Imply(second, residual.Original(code)) : second;
                    }
                }

                tree.Push(second);
                tree.Push(first);
            }
        }
    }
}
