using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Forgets most learned clauses from time to time, because each one slows propagation. Clauses fall into three tiers by
/// their glue (LBD). The first tier has the glues that account for half of all uses in conflicts, and the second those
/// up to nine tenths. A clause of the first tier is safe until it has gone unused for several reductions, and one of
/// the second for one. Of all the others, only the few with the lowest glue and size stay.
/// </summary>
/// <param name="database">Holds the clauses.</param>
/// <param name="interval">The conflicts before the first reduction. The gaps grow with the square root.</param>
internal sealed class Reduction(ClauseDatabase database, int interval)
{
    private const int FirstTierIdleness = 8;
    private const int LeastSecondTier = 6;
    private const int PercentKept = 10;

    private readonly long[] usesByGlue = new long[64];

    [NotSaved]
    private readonly List<long> candidates = [];

    [NotSaved]
    private readonly NumberSort<long> sorter = new();

    private long reductions;
    private long dueAt = interval;

    /// <summary>The highest glue of the second tier.</summary>
    public int SecondTier => Math.Max(LeastSecondTier, GlueCovering(90));

    public bool IsDue(long conflicts) => conflicts >= dueAt;

    public void NoteUse(ref ClauseHeader header)
    {
        header.Idle = 0;
        usesByGlue[Math.Min(header.Glue, usesByGlue.Length - 1)]++;
    }

    public void Run(long conflicts)
    {
        var (arena, firstTier, secondTier) = (database.Arena, GlueCovering(50), SecondTier);
        candidates.Clear();
        for (var clause = database.SettledEnd; clause < arena.End; clause = arena.After(clause))
        {
            ref var header = ref arena.HeaderOf(clause);
            var allowed = header.Glue <= firstTier ? FirstTierIdleness : header.Glue <= secondTier ? 1 : 0;
            if (header.IsForgettable && header.Idle >= allowed)
            {
                // The worst come last: high glue, then large size, then old age.
                var rank = (Math.Min(header.Glue, short.MaxValue) << 16) | Math.Min(header.Size, ushort.MaxValue);
                candidates.Add(((long)rank << 32) | (uint)~clause);
            }

            header.Idle = (byte)Math.Min(header.Idle + 1, FirstTierIdleness);
        }

        var ranked = CollectionsMarshal.AsSpan(candidates);
        sorter.Sort(ranked);
        database.Ticks += 20L * ranked.Length;
        foreach (var candidate in ranked[(int)((long)ranked.Length * PercentKept / 100)..])
        {
            database.Forget(~(int)candidate);
        }

        database.Collect();

        // A square root, unlike a logarithm or a power, is rounded alike on every machine.
        dueAt = conflicts + (long)(interval * Math.Sqrt(++reductions + 1));
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(usesByGlue);
        state.Serialize(ref reductions);
        state.Serialize(ref dueAt);
    }

    private int GlueCovering(int percent)
    {
        var (glue, left) = (0, usesByGlue.Sum() * percent / 100);
        while ((left -= usesByGlue[glue]) > 0)
        {
            glue++;
        }

        return glue;
    }
}
