using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>When and why a variable got its value.</summary>
internal struct Assignment
{
    public int Level;

    /// <summary>Its place on the trail.</summary>
    public int Position;

    /// <summary>A clause of the arena, <see cref="ClauseArena.Binary"/> or <see cref="ClauseArena.None"/>.</summary>
    public int Reason;

    /// <summary>The false literal of a binary reason.</summary>
    public Lit Other;
}

/// <summary>The true literals in the order in which they were set, in levels that each open with a decision.</summary>
internal sealed class Trail
{
    private int[] levelStarts = new int[2];
    private sbyte[] values = [];
    private Assignment[] assignments = [];
    private Lit[] literals = [];

    /// <summary>For each literal code, 1 if it is true, −1 if it is false, and otherwise 0.</summary>
    public sbyte[] Values => values;

    public Assignment[] Assignments => assignments;

    public Lit[] Literals => literals;

    public int VariableCount { get; private set; }

    public int Count { get; set; }

    /// <summary>How many of the literals have been propagated.</summary>
    public int Propagated { get; set; }

    public int Level { get; private set; }

    public bool IsFull => Count == VariableCount;

    /// <summary>The root-level units: the literals that hold without any decision.</summary>
    public ReadOnlySpan<Lit> RootUnits => Literals.AsSpan(0, StartOf(1));

    public bool IsTrue(Lit literal) => Values[literal.Code] > 0;

    public bool IsFalse(Lit literal) => Values[literal.Code] < 0;

    public bool IsFree(int variable) => Values[2 * variable] == 0;

    public int LevelOf(Lit literal) => Assignments[literal.Variable].Level;

    /// <summary>The place of a level's decision, or the end of the trail for a level that is not open.</summary>
    public int StartOf(int level) => level > Level ? Count : levelStarts[level];

    public Lit DecisionOf(int level) => Literals[levelStarts[level]];

    /// <summary>The literals that going back to <paramref name="level"/> would free.</summary>
    public ReadOnlySpan<Lit> Above(int level) => Literals.AsSpan(StartOf(level + 1)..Count);

    public void Grow(int variableCount)
    {
        VariableCount = variableCount;
        Arrays.Reserve(ref levelStarts, variableCount + 2);
        Arrays.Reserve(ref values, 2 * variableCount);
        Arrays.Reserve(ref assignments, variableCount);
        Arrays.Reserve(ref literals, variableCount);
    }

    /// <summary>Starts anew with this many variables, none of which has a value.</summary>
    public void Reset(int variableCount)
    {
        Free(literals.AsSpan(0, Count));
        (Count, Propagated, Level) = (0, 0, 0);
        Grow(variableCount);
    }

    public void Decide(Lit literal)
    {
        levelStarts[++Level] = Count;
        Assign(literal, ClauseArena.None);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Lit literal, int reason, Lit other = default)
    {
        Debug.Assert(literal.Variable < VariableCount && IsFree(literal.Variable));
        values[literal.Code] = 1;
        values[(~literal).Code] = -1;
        assignments[literal.Variable] = new() { Level = Level, Position = Count, Reason = reason, Other = other };
        literals[Count++] = literal;
    }

    public void Backtrack(int level)
    {
        if (level < Level)
        {
            Free(Above(level));
            Propagated = Count = levelStarts[level + 1];
            Level = level;
        }
    }

    public void Serialize(StateStream state)
    {
        Grow(state.Exchange(VariableCount));
        (Count, Propagated, Level) = (state.Exchange(Count), state.Exchange(Propagated), state.Exchange(Level));
        state.Serialize(levelStarts.AsSpan(0, Level + 1));
        state.Serialize(values.AsSpan(0, 2 * VariableCount));
        foreach (ref var literal in literals.AsSpan(0, Count))
        {
            state.Serialize(ref literal);
            state.Serialize(ref assignments[literal.Variable]);
        }
    }

    private void Free(ReadOnlySpan<Lit> freed)
    {
        var pairs = MemoryMarshal.Cast<sbyte, short>(values.AsSpan());
        foreach (var literal in freed)
        {
            pairs[literal.Variable] = 0;
        }
    }
}
