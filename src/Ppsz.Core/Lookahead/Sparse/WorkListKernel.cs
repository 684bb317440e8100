using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// Probes up to 64 literals at once in a large formula. Each literal has a row of 64 bits, the lanes in which it is
/// true, and only the clauses of rows that have changed are visited. So the cost is that of the probes, whatever the
/// size of the formula.
/// </summary>
/// <remarks>
/// <c>LaneDecoder</c> propagates in much the same way, but the two are apart for speed: its rows of 512 bits would miss
/// the cache here, and its loop for 3-clauses relies on having no assignment underneath.
/// </remarks>
internal sealed class WorkListKernel(ClauseSet clauses, PartialAssignment assignment, Meter visits)
{
    public const int Lanes = 64;

    private readonly ulong[] rows = new ulong[2 * clauses.VariableCount];
    private readonly List<(Lit Literal, ulong Lanes)> work = [];
    private readonly LongClauseQueue longClauses = new(clauses);

    /// <summary>
    /// Propagates each of the literals in a lane of its own, on top of the assignment, and returns the lanes that fail.
    /// Each lane's score becomes the weight of the clauses that it shortens.
    /// </summary>
    /// <param name="literals">Free literals.</param>
    /// <param name="scores">One for each literal.</param>
    /// <param name="mostVisits">Where to stop, leaving some failures unfound.</param>
    /// <param name="cancellation">Makes the call throw, after which the kernel can be used again.</param>
    public ulong Probe(ReadOnlySpan<Lit> literals, Span<float> scores, long mostVisits, CancellationToken cancellation)
    {
        Debug.Assert(literals.Length <= Lanes);
        foreach (var (literal, _) in work)
        {
            rows[literal.Code] = 0;
        }

        work.Clear();
        longClauses.Clear();
        scores.Clear();
        var (failed, start) = (0UL, visits.Ticks);
        for (var lane = 0; lane < literals.Length; lane++)
        {
            Gain(literals[lane], 1UL << lane);
        }

        for (var next = 0; next < literals.Length || visits.Ticks - start < mostVisits;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (next < work.Count)
            {
                var (literal, lanes) = work[next++];
                failed |= lanes & rows[literal.Code ^ 1];
                var shortened = (lanes &= ~failed) == 0 ? 0 : Spread(literal, lanes, ref failed);
                for (; lanes != 0; lanes &= lanes - 1)
                {
                    scores[BitOperations.TrailingZeroCount(lanes)] += shortened;
                }
            }
            else if (longClauses.TryTake(out var clause))
            {
                visits.Ticks += clauses[clause].Length / 2;
                failed |= Visit(clauses[clause], ~failed);
            }
            else
            {
                break;
            }
        }

        return failed;
    }

    /// <summary>Visits the clauses that a literal shortens in some lanes, and returns their weight.</summary>
    private float Spread(Lit literal, ulong lanes, ref ulong failed)
    {
        visits.Ticks++;
        var shortened = 0f;
        foreach (var clause in clauses.ClausesWith(~literal))
        {
            var free = assignment.FreeIn(clause);
            if (free < 0)
            {
                continue;
            }

            shortened += VariableRanking.Weight(free);
            if (clauses[clause] is { Length: <= LongClauses.LongestShort } members)
            {
                failed |= Visit(members, lanes);
            }
            else
            {
                longClauses.Shorten(clause, free);
            }
        }

        return shortened;
    }

    /// <summary>
    /// Sets the clause's last literal in the lanes where it is unit, and returns those where it is falsified.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Visit(ReadOnlySpan<Lit> clause, ulong lanes)
    {
        var values = assignment.Values;
        var (allFalse, allButOne) = (lanes, lanes);
        foreach (var member in clause)
        {
            var isFalse = values[member.Code] < 0 ? ulong.MaxValue : rows[member.Code ^ 1];
            (allFalse, allButOne) = (allFalse & isFalse, allFalse | (allButOne & isFalse));
        }

        foreach (var member in allButOne == 0 ? [] : clause)
        {
            Gain(member, values[member.Code] < 0 ? 0 : allButOne & ~rows[member.Code ^ 1]);
        }

        return allFalse;
    }

    private void Gain(Lit literal, ulong lanes)
    {
        if ((lanes &= ~rows[literal.Code]) != 0)
        {
            Debug.Assert(assignment.IsFree(literal.Variable));
            rows[literal.Code] |= lanes;
            work.Add((literal, lanes));
        }
    }
}
