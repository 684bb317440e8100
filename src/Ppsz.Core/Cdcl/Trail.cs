using System.Runtime.CompilerServices;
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
internal sealed class Trail(int variableCount)
{
    private readonly int[] levelStarts = new int[variableCount + 2];

    /// <summary>For each literal code, 1 if it is true, −1 if it is false, and otherwise 0.</summary>
    public sbyte[] Values { get; } = new sbyte[2 * variableCount];

    public Assignment[] Assignments { get; } = new Assignment[variableCount];

    public Lit[] Literals { get; } = new Lit[variableCount];

    public int Count { get; set; }

    /// <summary>How many of the literals have been propagated.</summary>
    public int Propagated { get; set; }

    public int Level { get; private set; }

    public bool IsFull => Count == Literals.Length;

    /// <summary>The literals that hold without any decision.</summary>
    public ReadOnlySpan<Lit> Facts => Literals.AsSpan(0, StartOf(1));

    public bool IsTrue(Lit literal) => Values[literal.Code] > 0;

    public bool IsFalse(Lit literal) => Values[literal.Code] < 0;

    public bool IsFree(int variable) => Values[2 * variable] == 0;

    public int LevelOf(Lit literal) => Assignments[literal.Variable].Level;

    /// <summary>The place of a level's decision, or the end of the trail for a level that is not open.</summary>
    public int StartOf(int level) => level > Level ? Count : levelStarts[level];

    public Lit DecisionOf(int level) => Literals[levelStarts[level]];

    /// <summary>The literals that going back to <paramref name="level"/> would free.</summary>
    public ReadOnlySpan<Lit> Above(int level) => Literals.AsSpan(StartOf(level + 1)..Count);

    public void Decide(Lit literal)
    {
        levelStarts[++Level] = Count;
        Assign(literal, ClauseArena.None);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Lit literal, int reason, Lit other = default)
    {
        Values[literal.Code] = 1;
        Values[(~literal).Code] = -1;
        Assignments[literal.Variable] = new Assignment { Level = Level, Position = Count, Reason = reason, Other = other };
        Literals[Count++] = literal;
    }

    public void Backtrack(int level)
    {
        if (level >= Level)
        {
            return;
        }

        var values = Values;
        foreach (var literal in Above(level))
        {
            values[literal.Code] = values[(~literal).Code] = 0;
        }

        Propagated = Count = levelStarts[level + 1];
        Level = level;
    }

    public void Serialize(StateStream state)
    {
        (Count, Propagated, Level) = (state.Exchange(Count), state.Exchange(Propagated), state.Exchange(Level));
        state.Serialize(levelStarts.AsSpan(0, Level + 1));
        state.Serialize(Values);
        foreach (ref var literal in Literals.AsSpan(0, Count))
        {
            state.Serialize(ref literal);
            state.Serialize(ref Assignments[literal.Variable]);
        }
    }
}
