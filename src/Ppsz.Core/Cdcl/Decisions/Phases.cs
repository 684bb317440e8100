using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The value to decide a variable to, its phase. That is the value that it last had (phase saving). The stable mode
/// prefers its target: its value on the longest trail without a conflict since the last rephasing (Biere and Fleury,
/// 2020). Rephasing overwrites the saved values at growing intervals, to lead the search somewhere else.
/// </summary>
/// <param name="initial">The value of a variable that has not had one.</param>
/// <param name="interval">
/// The conflicts before the first rephasing. Each gap is longer than the last by as many.
/// </param>
internal sealed class Phases(bool initial, int interval)
{
    private Phase[] phases = [];
    private int count;
    private int targetLength;
    private int bestLength;
    private long rephasings;
    private long dueAt = interval;

    public Lit Saved(int variable) => Lit.Of(variable, phases[variable].Saved);

    public Lit Target(int variable) => Lit.Of(variable, phases[variable].TargetOrSaved);

    /// <summary>The variable's value on the longest trail of recent times.</summary>
    public bool BestOf(int variable) => phases[variable].BestOrSaved;

    public void Save(params ReadOnlySpan<Lit> literals)
    {
        var all = phases;
        foreach (var literal in literals)
        {
            all[literal.Variable].Saved = literal.Value;
        }
    }

    /// <summary>Makes the literal the next decision on its variable, in either mode.</summary>
    public void Prefer(Lit literal) =>
        (phases[literal.Variable].Saved, phases[literal.Variable].Target) = (literal.Value, 0);

    /// <summary>Offers a value from outside, which some rephasings take.</summary>
    public void Suggest(Lit literal) => phases[literal.Variable].Suggested = SignOf(literal);

    /// <summary>
    /// Aims at a trail that has no conflict, if it is the longest so far. Returns the ticks that this took.
    /// </summary>
    public int Consider(ReadOnlySpan<Lit> trail)
    {
        if (trail.Length <= targetLength)
        {
            return 0;
        }

        var isBest = trail.Length > bestLength;
        foreach (var literal in trail)
        {
            ref var phase = ref phases[literal.Variable];
            phase.Target = SignOf(literal);
            phase.Best = isBest ? phase.Target : phase.Best;
        }

        bestLength = Math.Max(bestLength, trail.Length);
        return targetLength = trail.Length;
    }

    public bool IsDue(long conflicts) => conflicts >= dueAt;

    public void Rephase(long conflicts)
    {
        foreach (ref var phase in phases.AsSpan(0, count))
        {
            phase.Target = 0;
            phase.Saved = (rephasings % 6) switch
            {
                0 or 3 => phase.BestOrSaved,
                1 or 4 => phase.Suggested == 0 ? phase.Saved : phase.Suggested > 0,
                2 => !initial,
                _ => initial,
            };
        }

        targetLength = 0;
        bestLength = rephasings % 3 == 0 ? 0 : bestLength;
        dueAt = conflicts + (interval * (++rephasings + 1));
    }

    public void Grow(int variableCount)
    {
        Arrays.Reserve(ref phases, variableCount);
        phases.AsSpan(count..variableCount).Fill(new Phase { Saved = initial });
        count = variableCount;
    }

    /// <summary>Moves each variable's values to its new number. Variables that no old one becomes are new.</summary>
    public void Renumber(ReadOnlySpan<int> numbers, int variableCount)
    {
        var old = phases[..Math.Min(count, numbers.Length)];
        (count, targetLength, bestLength) = (0, 0, 0);
        Grow(variableCount);
        for (var variable = 0; variable < old.Length; variable++)
        {
            if (numbers[variable] >= 0)
            {
                phases[numbers[variable]] = old[variable];
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref count);
        state.SerializeStart(ref phases, count);
        state.Serialize(ref targetLength);
        state.Serialize(ref bestLength);
        state.Serialize(ref rephasings);
        state.Serialize(ref dueAt);
    }

    private static sbyte SignOf(Lit literal) => (sbyte)(literal.Value ? 1 : -1);

    /// <summary>One variable's values. The signed ones are 1 for true, −1 for false and 0 for none.</summary>
    private struct Phase
    {
        public bool Saved;
        public sbyte Target;
        public sbyte Best;
        public sbyte Suggested;

        public readonly bool TargetOrSaved => Target == 0 ? Saved : Target > 0;

        public readonly bool BestOrSaved => Best == 0 ? Saved : Best > 0;
    }
}
