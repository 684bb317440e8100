using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers.Implications;

/// <summary>What a partial assignment leaves of a clause.</summary>
internal enum ClauseState
{
    Falsified,
    Unit,
    SatisfiedOrWider,
}

/// <summary>
/// The papers' partial assignment a, which grows and shrinks like a stack and notices a falsified clause.
/// </summary>
internal sealed class PartialAssignment(ClauseSet clauses, Meter meter)
{
    private readonly sbyte[] values = new sbyte[2 * clauses.VariableCount];
    private readonly Lit[] trail = new Lit[clauses.VariableCount];
    private readonly bool[] isUsed = new bool[clauses.ClauseCount];
    private readonly List<int> used = [];
    private int falsified = -1;

    /// <summary>By <see cref="Lit.Code"/>: 1 for true, −1 for false and 0 for free.</summary>
    public ReadOnlySpan<sbyte> Values => values;

    /// <summary>The true literals, oldest first.</summary>
    public ReadOnlySpan<Lit> Trail => trail.AsSpan(0, Count);

    public int Count { get; private set; }

    public bool IsFalsifying => falsified >= 0 || clauses.HasEmptyClause;

    /// <summary>A clause that it falsifies, if <see cref="IsFalsifying"/>.</summary>
    public ReadOnlySpan<Lit> FalsifiedClause => falsified >= 0 ? clauses[falsified] : [];

    /// <summary>The clauses that propagation found unit or falsified since <see cref="ForgetUsedClauses"/>.</summary>
    public ReadOnlySpan<int> UsedClauses => CollectionsMarshal.AsSpan(used);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ClauseState Inspect(ReadOnlySpan<Lit> clause, ReadOnlySpan<sbyte> values, Meter meter, out Lit unit)
    {
        meter.Ticks += 1 + (clause.Length / 4);
        (var state, unit) = (ClauseState.Falsified, default);
        foreach (var literal in clause)
        {
            if (values[literal.Code] >= 0)
            {
                if (values[literal.Code] > 0 || state == ClauseState.Unit)
                {
                    return ClauseState.SatisfiedOrWider;
                }

                (state, unit) = (ClauseState.Unit, literal);
            }
        }

        return state;
    }

    public bool IsFree(int variable) => values[2 * variable] == 0;

    /// <summary>Makes a free literal true, and tells whether all clauses are still unfalsified.</summary>
    public bool Add(Lit literal)
    {
        Push(literal);
        foreach (var clause in clauses.ClausesWith(~literal))
        {
            if (Inspect(clauses[clause], values, meter, out _) == ClauseState.Falsified)
            {
                falsified = clause;
                break;
            }
        }

        return !IsFalsifying;
    }

    /// <summary>Makes any literal true, with all that unit propagation draws from it. False on a conflict.</summary>
    public bool Propagate(Lit literal)
    {
        if (values[literal.Code] != 0)
        {
            return values[literal.Code] > 0;
        }

        Push(literal);
        return PropagateFrom(Count - 1);
    }

    /// <summary>
    /// Becomes <paramref name="start"/>, with all that unit propagation draws from it. False on a conflict.
    /// </summary>
    public bool Reset(ReadOnlySpan<sbyte> start)
    {
        Undo(0);
        meter.Ticks += start.Length / 4;
        for (var code = 0; code < start.Length; code++)
        {
            if (start[code] > 0)
            {
                Push(new Lit(code));
            }
        }

        var given = Count;
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            if (!Visit(clause))
            {
                return false;
            }
        }

        return PropagateFrom(given);
    }

    /// <summary>Goes back to its first <paramref name="count"/> literals, which must falsify no clause.</summary>
    public void Undo(int count)
    {
        foreach (var literal in Trail[count..])
        {
            (values[literal.Code], values[(~literal).Code]) = (0, 0);
        }

        (Count, falsified) = (count, -1);
    }

    public void ForgetUsedClauses()
    {
        foreach (var clause in used)
        {
            isUsed[clause] = false;
        }

        used.Clear();
    }

    /// <summary>The value of each variable, with false for the free ones.</summary>
    public bool[] ToModel() => [.. Enumerable.Range(0, trail.Length).Select(variable => values[2 * variable] > 0)];

    public void Serialize(StateStream state)
    {
        var literals = Trail.ToArray();
        state.SerializeArray(ref literals);
        if (state.IsLoading)
        {
            Undo(0);
            Array.ForEach(literals, literal => Add(literal));
        }
    }

    private void Push(Lit literal)
    {
        (values[literal.Code], values[(~literal).Code]) = (1, -1);
        trail[Count++] = literal;
        meter.Ticks++;
    }

    private bool PropagateFrom(int next)
    {
        for (; next < Count; next++)
        {
            foreach (var clause in clauses.ClausesWith(~trail[next]))
            {
                if (!Visit(clause))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool Visit(int clause)
    {
        var state = Inspect(clauses[clause], values, meter, out var unit);
        if (state == ClauseState.SatisfiedOrWider)
        {
            return true;
        }

        if (!isUsed[clause])
        {
            isUsed[clause] = true;
            used.Add(clause);
        }

        if (state == ClauseState.Falsified)
        {
            falsified = clause;
            return false;
        }

        Push(unit);
        return true;
    }
}
