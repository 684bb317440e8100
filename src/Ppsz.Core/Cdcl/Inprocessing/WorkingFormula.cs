using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// The formula that the techniques rewrite. A clause is named by its place in the store and never changes: a technique
/// adds a new one at the end and removes the old. Occurrence lists keep removed clauses until someone reads them.
/// </summary>
internal sealed class WorkingFormula
{
    /// <summary>The ticks for reaching a clause or a list, which is likely to miss the cache.</summary>
    public const int VisitCost = 8;

    private readonly ProofLog? proof;
    private readonly PooledLists<int> occurrences;
    private readonly int[] counts;
    private readonly bool[] isTrue;
    private readonly bool[] isTouched;
    private readonly Queue<int> touched = [];
    private int crowdedStore;
    private int crowdedPool;

    /// <summary>Makes room for <paramref name="input"/>, which <see cref="Load"/> then copies.</summary>
    public WorkingFormula(ClauseSet input, ProofLog? proof)
    {
        this.proof = proof;
        VariableCount = input.VariableCount;
        var words = input.LiteralCount + ((long)ClauseStore.Header * input.ClauseCount);
        Store = new ClauseStore(Room(words + (words / 2)));
        occurrences = new(2 * VariableCount, Room((3L * input.LiteralCount / 2) + (4L * VariableCount)));
        counts = new int[2 * VariableCount];
        isTrue = new bool[2 * VariableCount];
        isTouched = new bool[VariableCount];
        Reconstruction = new Reconstruction(VariableCount);

        static int Room(long wanted) => (int)Math.Min(wanted + 4096, Array.MaxLength);
    }

    /// <summary>For reading; clauses come and go through <see cref="Derive"/> and <see cref="Remove"/>.</summary>
    public ClauseStore Store { get; }

    public int VariableCount { get; }

    public int ClauseCount { get; private set; }

    public int LiteralCount { get; private set; }

    public long Ticks { get; set; }

    public long PauseAt { get; set; }

    /// <summary>
    /// How many clauses have been removed or turned into units. It stands still when nothing happens.
    /// </summary>
    public long Changes { get; private set; }

    public bool IsRefuted { get; private set; }

    /// <summary>The clauses from this place on have not yet been tried as subsumers.</summary>
    public int Fresh { get; set; }

    /// <summary>Whether <see cref="Compact"/> is due, lest the arrays have to grow.</summary>
    public bool IsCrowded => Store.End > crowdedStore || occurrences.Used > crowdedPool;

    public Reconstruction Reconstruction { get; }

    /// <summary>The literals that are true but not yet propagated.</summary>
    public Queue<Lit> Units { get; } = [];

    /// <summary>
    /// Charges for a piece of work, so that a tick count names one point, and says whether to pause there.
    /// </summary>
    public bool EndPiece() => (Ticks += 2) >= PauseAt || IsRefuted;

    public bool IsTrue(Lit literal) => isTrue[literal.Code];

    public int CountOf(Lit literal) => counts[literal.Code];

    /// <summary>The clauses with the literal, some of which may have been removed.</summary>
    public ReadOnlySpan<int> ListOf(Lit literal) => occurrences[literal.Code];

    /// <summary>The clauses with the literal, none of them removed.</summary>
    public ReadOnlySpan<int> ClausesWith(Lit literal)
    {
        var list = occurrences[literal.Code];
        if (list.Length > counts[literal.Code])
        {
            Ticks += VisitCost * list.Length;
            var kept = 0;
            foreach (var clause in list)
            {
                list[kept] = clause;
                kept += Store.IsRemoved(clause) ? 0 : 1;
            }

            occurrences.Rooms[literal.Code].Count = kept;
        }

        return occurrences[literal.Code];
    }

    /// <summary>Takes a variable whose clauses have changed since it was last taken.</summary>
    public bool TryTakeTouched(out int variable)
    {
        if (!touched.TryDequeue(out variable))
        {
            return false;
        }

        isTouched[variable] = false;
        return true;
    }

    public IEnumerable<Pause> Load(ClauseSet input)
    {
        for (var clause = 0; clause < input.ClauseCount && !IsRefuted; clause++)
        {
            if (input[clause].Length < 2)
            {
                Settle(input[clause]);
            }
            else
            {
                Store.Add(input[clause], isDerived: false);
                Account(input[clause], 1);
            }

            if (EndPiece())
            {
                yield return default;
            }
        }
    }

    /// <summary>
    /// Adds a clause that follows by unit propagation and has no literal whose value has been propagated.
    /// </summary>
    public void Derive(params ReadOnlySpan<Lit> literals)
    {
        if (IsRefuted || (literals is [var unit] && IsTrue(unit)))
        {
            return;
        }

        if (!literals.IsEmpty)
        {
            proof?.Add(literals);
        }

        if (literals.Length < 2)
        {
            Settle(literals);
        }
        else
        {
            Connect(Store.Add(literals, isDerived: true));
            Account(literals, 1);
        }
    }

    public void Remove(int clause)
    {
        if (Store.IsDerived(clause) && !IsRefuted)
        {
            proof?.Delete(Store[clause]);
        }

        Store.MarkRemoved(clause);
        Changes++;
        Account(Store[clause], -1);
    }

    public IEnumerable<Pause> RemoveClausesWith(Lit literal)
    {
        for (var place = 0; CountOf(literal) > 0; place++)
        {
            if (ListOf(literal)[place] is var clause && !Store.IsRemoved(clause))
            {
                Remove(clause);
                if (EndPiece())
                {
                    yield return default;
                }
            }
        }
    }

    /// <summary>Drops the removed clauses, which renames the others, and makes the occurrence lists anew.</summary>
    public IEnumerable<Pause> Compact()
    {
        occurrences.Reset();
        for (var code = 0; code < counts.Length; code++)
        {
            occurrences.LayOut(code, counts[code] + (counts[code] / 4));
            if (EndPiece())
            {
                yield return default;
            }
        }

        var (end, fresh) = (Store.End, Fresh);
        (Store.End, Fresh) = (0, 0);
        for (int clause = 0, next; clause < end; clause = next)
        {
            next = Store.After(clause);
            if (!Store.IsRemoved(clause))
            {
                Connect(Store.Recover(clause));
                Fresh = clause < fresh ? Store.End : Fresh;
            }

            if (EndPiece())
            {
                yield return default;
            }
        }

        crowdedStore = Crowding(Store.End, Store.Capacity);
        crowdedPool = Crowding(occurrences.Used, occurrences.Items.Length);

        static int Crowding(int used, int capacity) => Math.Max(capacity - (capacity / 16), used + (used / 8));
    }

    /// <summary>Takes in a unit clause or the empty clause.</summary>
    private void Settle(ReadOnlySpan<Lit> literals)
    {
        Changes++;
        Ticks += VisitCost;
        if (literals is not [var unit] || IsTrue(~unit))
        {
            IsRefuted = true;
            proof?.Add();
        }
        else if (!IsTrue(unit))
        {
            isTrue[unit.Code] = true;
            Units.Enqueue(unit);
        }
    }

    private void Connect(int clause)
    {
        Ticks += VisitCost / 2 * Store.SizeOf(clause);
        foreach (var literal in Store[clause])
        {
            occurrences.Add(literal.Code, clause);
        }
    }

    private void Account(ReadOnlySpan<Lit> literals, int change)
    {
        Ticks += VisitCost + (3 * literals.Length);
        ClauseCount += change;
        LiteralCount += change * literals.Length;
        foreach (var literal in literals)
        {
            counts[literal.Code] += change;
            if (!isTouched[literal.Variable])
            {
                isTouched[literal.Variable] = true;
                touched.Enqueue(literal.Variable);
            }
        }
    }
}
