using System.Numerics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead.Sparse;

/// <summary>
/// The kernel for large formulas: the same rows of lanes, one word wide, but only the clauses of rows that changed are
/// visited. Its cost is that of the probes, whatever the size of the formula.
/// </summary>
internal sealed class WorkListKernel(ClauseSet clauses, PathAssignment trail)
{
    public const int Lanes = 64;

    private readonly ulong[] rows = new ulong[2 * clauses.VariableCount];
    private readonly List<(Lit Literal, ulong Lanes)> work = [];

    /// <summary>
    /// Propagates each of the literals in a lane of its own, on top of the trail, and returns the lanes that fail. Each
    /// lane's score becomes the weight of the clauses that it shortens.
    /// </summary>
    /// <param name="literals">Free literals.</param>
    /// <param name="scores">One for each literal.</param>
    /// <param name="mostVisits">Where to stop, leaving some failures unfound.</param>
    /// <param name="cancellation">Makes the call throw, after which the kernel can be used again.</param>
    public ulong Probe(ReadOnlySpan<Lit> literals, Span<float> scores, long mostVisits, CancellationToken cancellation)
    {
        foreach (var (literal, _) in work)
        {
            rows[literal.Code] = 0;
        }

        work.Clear();
        scores.Clear();
        var (failed, start) = (0UL, trail.Visits);
        for (var lane = 0; lane < literals.Length; lane++)
        {
            Gain(literals[lane], 1UL << lane);
        }

        for (var next = 0; next < work.Count && (next < literals.Length || trail.Visits - start < mostVisits); next++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (literal, lanes) = work[next];
            failed |= lanes & rows[literal.Code ^ 1];
            var shortened = (lanes &= ~failed) == 0 ? 0 : Spread(literal, lanes, ref failed);
            for (; lanes != 0; lanes &= lanes - 1)
            {
                scores[BitOperations.TrailingZeroCount(lanes)] += shortened;
            }
        }

        return failed;
    }

    private float Spread(Lit literal, ulong lanes, ref ulong failed)
    {
        var values = trail.Values;
        var shortened = 0f;
        foreach (var clause in clauses.ClausesWith(~literal))
        {
            var free = trail.FreeIn(clause);
            if (free < 0)
            {
                continue;
            }

            shortened += VariableRanking.Weight(free);
            var (allFalse, allButOne) = (lanes, lanes);
            foreach (var member in clauses[clause])
            {
                var isFalse = values[member.Code] < 0 ? ulong.MaxValue : rows[member.Code ^ 1];
                (allFalse, allButOne) = (allFalse & isFalse, allFalse | (allButOne & isFalse));
            }

            failed |= allFalse;
            foreach (var member in allButOne == 0 ? [] : clauses[clause])
            {
                Gain(member, values[member.Code] < 0 ? 0 : allButOne & ~rows[member.Code ^ 1]);
            }
        }

        return shortened;
    }

    private void Gain(Lit literal, ulong lanes)
    {
        if ((lanes &= ~rows[literal.Code]) != 0)
        {
            rows[literal.Code] |= lanes;
            work.Add((literal, lanes));
        }
    }
}
