using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// The papers' partial assignment a. It grows and shrinks like a stack, notices a falsified clause, and propagates unit
/// clauses over occurrence lists. Setting every variable once takes time linear in the formula, however long its
/// clauses are.
/// </summary>
internal sealed class PartialAssignment(ClauseSet clauses, Meter meter)
{
    [NotSaved]
    private readonly sbyte[] values = new sbyte[2 * clauses.VariableCount];

    private readonly Lit[] trail = new Lit[clauses.VariableCount];
    private readonly LongClauseCounts? longCounts = clauses.LongClauses is { } index ? new(index) : null;

    [NotSaved]
    private readonly List<int> used = [];

    [NotSaved]
    private bool[]? isUsed;

    [NotSaved]
    private int falsified = -1;

    /// <summary>By <see cref="Lit.Code"/>: 1 for true, −1 for false and 0 for free.</summary>
    public ReadOnlySpan<sbyte> Values => values;

    /// <summary>The true literals, oldest first.</summary>
    public ReadOnlySpan<Lit> Trail => trail.AsSpan(0, Count);

    public int Count { get; private set; }

    public bool IsFalsifying => falsified >= 0 || clauses.HasEmptyClause;

    /// <summary>A clause that it falsifies, if <see cref="IsFalsifying"/>.</summary>
    public ReadOnlySpan<Lit> FalsifiedClause => falsified >= 0 ? clauses[falsified] : [];

    /// <summary>
    /// The clauses that propagation has found unit or falsified since <see cref="RecordUsedClauses"/>.
    /// </summary>
    public ReadOnlySpan<int> UsedClauses => CollectionsMarshal.AsSpan(used);

    public bool IsFree(int variable) => values[2 * variable] == 0;

    /// <summary>The number of free literals in a clause, or −1 if it is satisfied.</summary>
    public int FreeIn(int clause)
    {
        var literals = clauses[clause];
        if (literals.Length > LongClauses.LongestShort)
        {
            meter.Ticks++;
            var counts = longCounts![clause];
            return counts.True > 0 ? -1 : literals.Length - counts.False;
        }

        meter.Ticks += 1 + (literals.Length / 4);
        var free = 0;
        foreach (var literal in literals)
        {
            if (values[literal.Code] > 0)
            {
                return -1;
            }

            free += 1 + values[literal.Code];
        }

        return free;
    }

    /// <summary>The first free literal of a clause that has one.</summary>
    public Lit FirstFreeIn(int clause)
    {
        var literals = clauses[clause];
        var place = 0;
        while (values[literals[place].Code] != 0)
        {
            place++;
        }

        meter.Ticks += place / 4;
        return literals[place];
    }

    /// <summary>Makes a free literal true without looking at any clause.</summary>
    public void Push(Lit literal)
    {
        Debug.Assert(IsFree(literal.Variable));
        (values[literal.Code], values[(~literal).Code]) = (1, -1);
        trail[Count++] = literal;

        // This pays for taking the literal back too, so that the ticks of a call do not depend on the calls before it.
        meter.Ticks += 1 + (longCounts?.Change(literal, 1) ?? 0);
    }

    /// <summary>Makes a free literal true, and tells whether all clauses are still unfalsified.</summary>
    public bool Add(Lit literal)
    {
        Push(literal);
        foreach (var clause in clauses.ClausesWith(~literal))
        {
            if (FreeIn(clause) == 0)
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
    /// Propagates the literals from a place of the trail on. Those before it must have been propagated. False on a
    /// conflict.
    /// </summary>
    public bool PropagateFrom(int place, CancellationToken cancellation = default)
    {
        for (; place < Count; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var clause in clauses.ClausesWith(~trail[place]))
            {
                if (!PropagateClause(clause))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Makes the clause's last free literal true if it is unit. False if it is falsified.</summary>
    public bool PropagateClause(int clause)
    {
        var free = FreeIn(clause);
        if (free is not (0 or 1))
        {
            return true;
        }

        if (isUsed is not null && !isUsed[clause])
        {
            isUsed[clause] = true;
            used.Add(clause);
        }

        if (free == 0)
        {
            falsified = clause;
            return false;
        }

        Push(FirstFreeIn(clause));
        return true;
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
            if (!PropagateClause(clause))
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
            longCounts?.Change(literal, -1);
        }

        (Count, falsified) = (count, -1);
    }

    /// <summary>Starts <see cref="UsedClauses"/> anew.</summary>
    public void RecordUsedClauses()
    {
        isUsed ??= new bool[clauses.ClauseCount];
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
}
