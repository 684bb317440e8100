using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The database while its formula is being rewritten. The arena then holds all irredundant clauses, the binary ones
/// too, and each literal's list names every clause that has it. The lists keep removed clauses until someone reads
/// them.
/// </summary>
internal sealed class Occurrences(ClauseDatabase database)
{
    private int[] counts = new int[2 * database.VariableCount];
    private long removedWords;

    public ClauseDatabase Database => database;

    /// <summary>For reading; clauses come and go through <see cref="Derive"/> and <see cref="Remove"/>.</summary>
    public ClauseArena Arena { get; } = database.Arena;

    public Trail Trail { get; } = database.Trail;

    public long Ticks { get => database.Ticks; set => database.Ticks = value; }

    /// <summary>The ticks for reaching a clause or a list, which is likely to miss the cache.</summary>
    public int VisitCost { get; private set; } = 8 + (2 * CacheWeight.Of(database.Arena.End / 2));

    public bool MustPause => database.MustPause;

    public int VariableCount => database.VariableCount;

    public int ClauseCount { get; private set; }

    public int LiteralCount { get; private set; }

    /// <summary>
    /// How many clauses have been removed or found to be units. It stands still when nothing happens.
    /// </summary>
    public long Changes { get; private set; }

    /// <summary>The clauses from this place on have not yet been tried as subsumers.</summary>
    public int Fresh { get; set; }

    /// <summary>Collects the variables whose clauses change, if anyone wants to know.</summary>
    [field: NotSaved]
    public NumberQueue? Touched { get; set; }

    public bool HasPendingUnits => Trail.Propagated < Trail.Count;

    /// <summary>Whether so much of the arena is removed clauses that <see cref="Compact"/> is due.</summary>
    public bool IsCrowded => removedWords > 4096 + (Arena.End / 3);

    public int CountOf(Lit literal) => counts[literal.Code];

    /// <summary>The number of clauses that have the variable with either sign.</summary>
    public int CountOf(int variable) => counts[2 * variable] + counts[(2 * variable) + 1];

    /// <summary>The clauses with the literal, some of which may have been removed.</summary>
    public ReadOnlySpan<int> ListOf(Lit literal) => database.Lists[literal.Code];

    /// <summary>
    /// The clauses with the literal, none of them removed. The span stays as it is while clauses come and go, until the
    /// next call for this literal.
    /// </summary>
    public ReadOnlySpan<int> ClausesWith(Lit literal)
    {
        var list = database.Lists[literal.Code];
        if (list.Length > counts[literal.Code])
        {
            Ticks += VisitCost * list.Length;
            var kept = 0;
            foreach (var clause in list)
            {
                list[kept] = clause;
                kept += Arena.IsRemoved(clause) ? 0 : 1;
            }

            Debug.Assert(kept == counts[literal.Code]);
            database.Lists.Rooms[literal.Code].Count = kept;
        }

        return list[..counts[literal.Code]];
    }

    /// <summary>Makes a variable that the caller does not know of, and returns its positive literal.</summary>
    public Lit AddVariable()
    {
        database.AddVariables(database.Variables.AddExternal(1), 1);
        Arrays.Reserve(ref counts, 2 * VariableCount);
        return Lit.Of(VariableCount - 1, true);
    }

    /// <summary>
    /// Adds a clause that follows by unit propagation, or that defines a new variable by its first literal. It must
    /// have no literal whose value has been propagated.
    /// </summary>
    public void Derive(params ReadOnlySpan<Lit> literals)
    {
        if (database.IsRefuted || (literals is [var known] && Trail.IsTrue(known)))
        {
            return;
        }

        if (!literals.IsEmpty)
        {
            database.Proof?.Add(literals);
        }

        if (literals.Length < 2)
        {
            Changes++;
            database.Adopt(literals, default);
            return;
        }

        Connect(Arena.Add(literals, new ClauseHeader { Marks = ClauseMarks.Owned }));
        Account(literals, 1);
    }

    public void Remove(int clause)
    {
        database.Forget(clause);
        Changes++;
        removedWords += ClauseArena.HeaderWords + Arena.SizeOf(clause);
        Account(Arena[clause], -1);
    }

    /// <summary>Counts the clauses of the arena, and makes the lists.</summary>
    public IEnumerable<Pause> Open()
    {
        for (var clause = 0; clause < Arena.End; clause = Arena.After(clause))
        {
            if (!Arena.IsRemoved(clause))
            {
                Debug.Assert(!Arena.HeaderOf(clause).Is(ClauseMarks.Learned));
                Account(Arena[clause], 1);
            }

            if (MustPause)
            {
                yield return default;
            }
        }

        // The root-level units have been propagated over the watches, but their clauses are still there.
        Trail.Propagated = 0;
        foreach (var pause in Compact())
        {
            yield return pause;
        }
    }

    /// <summary>Drops the removed clauses, which renames the others, and makes the lists anew.</summary>
    public IEnumerable<Pause> Compact()
    {
        database.Lists.Reset(2 * VariableCount);
        for (var code = 0; code < 2 * VariableCount; code++)
        {
            database.Lists.Expect(code, counts[code] == 0 ? 0 : counts[code] + 1);
        }

        database.Lists.LayOut();
        Ticks += 8L * VariableCount;
        var (end, fresh) = (Arena.End, Fresh);
        (Arena.End, Fresh, removedWords) = (0, 0, 0);
        for (int clause = 0, next; clause < end; clause = next)
        {
            next = Arena.After(clause);
            Ticks += 4;
            if (!Arena.IsRemoved(clause))
            {
                Connect(Arena.Add(Arena[clause], Arena.HeaderOf(clause)));
                Fresh = clause < fresh ? Arena.End : Fresh;
            }

            if (MustPause)
            {
                yield return default;
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(counts.AsSpan(0, 2 * VariableCount));
        state.Serialize(ref removedWords);
        (ClauseCount, LiteralCount) = (state.Exchange(ClauseCount), state.Exchange(LiteralCount));
        (Changes, Fresh, VisitCost) = (state.Exchange(Changes), state.Exchange(Fresh), state.Exchange(VisitCost));
    }

    private void Connect(int clause)
    {
        var signature = 0;
        foreach (var literal in Arena[clause])
        {
            database.Lists.Append(literal.Code, 1)[0] = clause;
            signature |= 1 << literal.Variable;
        }

        Arena.HeaderOf(clause).Signature = signature;
        Ticks += VisitCost + (VisitCost / 2 * Arena.SizeOf(clause));
    }

    private void Account(ReadOnlySpan<Lit> literals, int change)
    {
        Ticks += VisitCost + (3 * literals.Length);
        ClauseCount += change;
        LiteralCount += change * literals.Length;
        foreach (var literal in literals)
        {
            counts[literal.Code] += change;
            Touched?.Add(literal.Variable);
        }
    }
}
