using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Forgets most learned clauses from time to time. Clauses fall into three tiers by their glue, with borders drawn
/// where half and nine tenths of all uses lie below. The first tier survives long idleness and the second a short one;
/// the rest compete by glue and size.
/// </summary>
internal sealed class Reduction(ClauseDatabase database)
{
    private const int Interval = 1000;
    private const int FirstTierIdleness = 8;
    private const int LeastSecondTier = 6;
    private const int PercentKept = 10;

    private readonly long[] usesByGlue = new long[64];
    private readonly List<long> candidates = [];
    private long reductions;
    private long dueAt = Interval;

    /// <summary>The highest glue of the second tier.</summary>
    public int SecondTier => Math.Max(LeastSecondTier, GlueCovering(90));

    public bool IsDue(long conflicts) => conflicts >= dueAt;

    public void NoteUse(ref ClauseHeader header)
    {
        header.Idle = 0;
        usesByGlue[Math.Min(header.Glue, usesByGlue.Length - 1)]++;
    }

    /// <summary>For level 0, with all facts propagated.</summary>
    public void Run(long conflicts)
    {
        var (arena, firstTier, secondTier) = (database.Arena, GlueCovering(50), SecondTier);
        candidates.Clear();
        for (var clause = database.LoadedEnd; clause < arena.End; clause = arena.After(clause))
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
        ranked.Sort();
        database.Ticks += 60L * ranked.Length;
        foreach (var candidate in ranked[(int)((long)ranked.Length * PercentKept / 100)..])
        {
            database.Forget(~(int)candidate);
        }

        database.Collect();

        // A square root, unlike a logarithm or a power, is rounded alike on every machine.
        dueAt = conflicts + (long)(Interval * Math.Sqrt(++reductions + 1));
    }

    public void TakeOver(Reduction earlier)
    {
        earlier.usesByGlue.CopyTo(usesByGlue);
        (reductions, dueAt) = (earlier.reductions, earlier.dueAt);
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
