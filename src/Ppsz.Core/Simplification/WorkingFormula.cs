using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Simplification;

/// <summary>
/// The formula that the techniques rewrite. A clause is named by its place in an arena and never changes: a technique
/// adds a new one at the end and removes the old. Occurrence lists keep removed clauses until someone reads them.
/// </summary>
internal sealed class WorkingFormula
{
    /// <summary>The ticks for reaching a clause or a list, which is likely to miss the cache.</summary>
    public const int VisitCost = 8;

    // A clause's header is its size, its signature, and its flags under the count of its false literals.
    private const int Header = 3;
    private const int Removed = 1;
    private const int Derived = 2;
    private const int OneFalse = 4;

    private readonly ProofLog? proof;
    private readonly PooledLists<int> occurrences;
    private readonly int[] counts;
    private readonly bool[] isTrue;
    private readonly bool[] isTouched;
    private int[] arena;
    private int crowdedArena;
    private int crowdedPool;

    /// <summary>Makes room for <paramref name="input"/>, which <see cref="Load"/> then copies.</summary>
    public WorkingFormula(ClauseSet input, ProofLog? proof)
    {
        this.proof = proof;
        VariableCount = input.VariableCount;
        var words = input.LiteralCount + ((long)Header * input.ClauseCount);
        arena = GC.AllocateUninitializedArray<int>(Room(words + (words / 2)));
        occurrences = new(2 * VariableCount, Room((2L * input.LiteralCount) + (8L * VariableCount)));
        counts = new int[2 * VariableCount];
        isTrue = new bool[2 * VariableCount];
        isTouched = new bool[VariableCount];
        Reconstruction = new Reconstruction(VariableCount);

        static int Room(long wanted) => (int)Math.Min(wanted + 4096, Array.MaxLength);
    }

    public int VariableCount { get; }

    public int ClauseCount { get; private set; }

    public int LiteralCount { get; private set; }

    public long Ticks { get; set; }

    public long PauseAt { get; set; }

    /// <summary>How many clauses have been removed or turned into units. It stands still when nothing happens.</summary>
    public long Changes { get; private set; }

    public bool IsRefuted { get; private set; }

    /// <summary>The place after the last clause. The first is at 0.</summary>
    public int End { get; private set; }

    /// <summary>The clauses from this place on have not yet been tried as subsumers.</summary>
    public int Fresh { get; set; }

    /// <summary>Whether <see cref="Compact"/> is due, lest the arrays have to grow.</summary>
    public bool IsCrowded => End > crowdedArena || occurrences.Used > crowdedPool;

    public Reconstruction Reconstruction { get; }

    /// <summary>The literals that are true but not yet propagated.</summary>
    public Queue<Lit> Units { get; } = [];

    /// <summary>The variables whose clauses have changed since <see cref="TryTakeTouched"/> last returned them.</summary>
    private Queue<int> Touched { get; } = [];

    public ReadOnlySpan<Lit> this[int clause] => MemoryMarshal.Cast<int, Lit>(arena.AsSpan(clause + Header, arena[clause]));

    /// <summary>Charges for a piece of work, so that a tick count names one point, and says whether to pause there.</summary>
    public bool EndPiece() => (Ticks += 2) >= PauseAt || IsRefuted;

    public int After(int clause) => clause + Header + arena[clause];

    public int SizeOf(int clause) => arena[clause];

    /// <summary>A bit for each variable of the clause, modulo 32.</summary>
    public int SignatureOf(int clause) => arena[clause + 1];

    public bool IsRemoved(int clause) => (arena[clause + 2] & Removed) != 0;

    /// <summary>Notes that one more literal of the clause is false, and returns how many are.</summary>
    public int CountFalse(int clause) => (arena[clause + 2] += OneFalse) / OneFalse;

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
                kept += IsRemoved(clause) ? 0 : 1;
            }

            occurrences.Rooms[literal.Code].Count = kept;
        }

        return occurrences[literal.Code];
    }

    public bool TryTakeTouched(out int variable)
    {
        if (!Touched.TryDequeue(out variable))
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
            Store(input[clause], 0);
            if (EndPiece())
            {
                yield return default;
            }
        }
    }

    /// <summary>Adds a clause that follows by unit propagation and has no literal whose value has been propagated.</summary>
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

        var clause = End;
        Store(literals, Derived);
        if (End > clause)
        {
            Connect(clause);
        }
    }

    public void Remove(int clause)
    {
        if ((arena[clause + 2] & Derived) != 0 && !IsRefuted)
        {
            proof?.Delete(this[clause]);
        }

        arena[clause + 2] |= Removed;
        Changes++;
        Account(this[clause], -1);
    }

    public IEnumerable<Pause> RemoveClausesWith(Lit literal)
    {
        for (var place = 0; CountOf(literal) > 0; place++)
        {
            if (ListOf(literal)[place] is var clause && !IsRemoved(clause))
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

        var (end, fresh) = (End, Fresh);
        (End, Fresh) = (0, 0);
        for (int clause = 0, next; clause < end; clause = next)
        {
            next = After(clause);
            if (!IsRemoved(clause))
            {
                Array.Copy(arena, clause, arena, End, next - clause);
                Connect(End);
                End = After(End);
                Fresh = clause < fresh ? End : Fresh;
            }

            if (EndPiece())
            {
                yield return default;
            }
        }

        crowdedArena = Math.Max(arena.Length - (arena.Length / 16), End + (End / 4));
        crowdedPool = Math.Max(occurrences.Items.Length - (occurrences.Items.Length / 16), occurrences.Used + (occurrences.Used / 4));
    }

    private void Store(ReadOnlySpan<Lit> literals, int flags)
    {
        if (literals.Length < 2)
        {
            Settle(literals);
            return;
        }

        if (Header + literals.Length > arena.Length - End)
        {
            Array.Resize(ref arena, checked(End + (End / 2) + Header + literals.Length));
        }

        var signature = 0;
        foreach (var literal in literals)
        {
            signature |= 1 << literal.Variable;
        }

        (arena[End], arena[End + 1], arena[End + 2]) = (literals.Length, signature, flags);
        MemoryMarshal.Cast<Lit, int>(literals).CopyTo(arena.AsSpan(End + Header));
        End = After(End);
        Account(literals, 1);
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
        Ticks += VisitCost / 2 * SizeOf(clause);
        foreach (var literal in this[clause])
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
                Touched.Enqueue(literal.Variable);
            }
        }
    }
}
