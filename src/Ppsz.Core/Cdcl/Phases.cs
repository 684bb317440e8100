using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The value to decide a variable to: the one it last had, unless it has a target, its value on the longest trail
/// without a conflict since the last rephasing (Biere and Fleury, 2020). Rephasing overwrites the values at growing
/// intervals.
/// </summary>
internal sealed class Phases(int variableCount, bool initial)
{
    private const int Interval = 1000;

    private readonly bool[] saved = [.. Enumerable.Repeat(initial, variableCount)];

    // 1 for true, −1 for false and 0 for none.
    private readonly sbyte[] targets = new sbyte[variableCount];
    private readonly sbyte[] best = new sbyte[variableCount];
    private int targetLength;
    private int bestLength;
    private long rephasings;
    private long dueAt = Interval;

    /// <summary>Values from outside, which some rephasings take.</summary>
    public bool[] Suggested { get; } = new bool[variableCount];

    public Lit Choose(int variable) => Lit.Of(variable, targets[variable] == 0 ? saved[variable] : targets[variable] > 0);

    /// <summary>The variable's value on the longest trail of recent times.</summary>
    public bool BestOf(int variable) => best[variable] == 0 ? saved[variable] : best[variable] > 0;

    public void Save(ReadOnlySpan<Lit> literals)
    {
        foreach (var literal in literals)
        {
            saved[literal.Variable] = literal.Value;
        }
    }

    /// <summary>
    /// Aims at a trail that has no conflict, if it is the longest so far. Returns the ticks that this took.
    /// </summary>
    public int Consider(ReadOnlySpan<Lit> trail) =>
        Record(trail, targets, ref targetLength) + Record(trail, best, ref bestLength);

    public bool IsDue(long conflicts) => conflicts >= dueAt;

    public void Rephase(long conflicts)
    {
        for (var variable = 0; variable < saved.Length; variable++)
        {
            saved[variable] = (rephasings % 6) switch
            {
                0 or 3 => BestOf(variable),
                1 or 4 => Suggested[variable],
                2 => !initial,
                _ => initial,
            };
        }

        Array.Clear(targets);
        targetLength = 0;
        bestLength = rephasings % 3 == 0 ? 0 : bestLength;
        dueAt = conflicts + (Interval * (++rephasings + 1));
    }

    /// <summary>
    /// Carries on from <paramref name="earlier"/>, in which each variable had the number that <paramref name="kept"/>
    /// gives.
    /// </summary>
    public void TakeOver(Phases earlier, List<int> kept)
    {
        for (var variable = 0; variable < saved.Length; variable++)
        {
            saved[variable] = earlier.Choose(kept[variable]).Value;
            best[variable] = earlier.best[kept[variable]];
            Suggested[variable] = earlier.Suggested[kept[variable]];
        }

        (rephasings, dueAt) = (earlier.rephasings, earlier.dueAt);
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(saved);
        state.Serialize(targets);
        state.Serialize(best);
        state.Serialize(Suggested);
        state.Serialize(ref targetLength);
        state.Serialize(ref bestLength);
        state.Serialize(ref rephasings);
        state.Serialize(ref dueAt);
    }

    private static int Record(ReadOnlySpan<Lit> trail, sbyte[] values, ref int longest)
    {
        if (trail.Length <= longest)
        {
            return 0;
        }

        foreach (var literal in trail)
        {
            values[literal.Variable] = (sbyte)(literal.Value ? 1 : -1);
        }

        return longest = trail.Length;
    }
}
