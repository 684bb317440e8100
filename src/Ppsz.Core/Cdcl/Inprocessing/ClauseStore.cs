using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>Clauses one after another in an array, each named by its place. The first is at 0.</summary>
internal sealed class ClauseStore(int capacity)
{
    /// <summary>
    /// The words before a clause's literals: its size, its signature, and its flags under its count of false literals.
    /// </summary>
    public const int Header = 3;

    private const int Removed = 1;
    private const int Derived = 2;
    private const int OneFalse = 4;

    private int[] words = GC.AllocateUninitializedArray<int>(capacity);

    public int Capacity => words.Length;

    /// <summary>The place after the last clause. Lowering it drops the clauses from there on.</summary>
    public int End { get; set; }

    public ReadOnlySpan<Lit> this[int clause] => MemoryMarshal.Cast<int, Lit>(words.AsSpan(clause + Header, words[clause]));

    public int After(int clause) => clause + Header + words[clause];

    public int SizeOf(int clause) => words[clause];

    /// <summary>A bit for each variable of the clause, modulo 32.</summary>
    public int SignatureOf(int clause) => words[clause + 1];

    public bool IsRemoved(int clause) => (words[clause + 2] & Removed) != 0;

    /// <summary>Whether the simplifier made the clause, and so may delete it from the proof.</summary>
    public bool IsDerived(int clause) => (words[clause + 2] & Derived) != 0;

    public void MarkRemoved(int clause) => words[clause + 2] |= Removed;

    /// <summary>Notes that one more literal of the clause is false, and returns how many are.</summary>
    public int CountFalse(int clause) => (words[clause + 2] += OneFalse) / OneFalse;

    public int Add(ReadOnlySpan<Lit> literals, bool isDerived)
    {
        var clause = End;
        if (Header + literals.Length > words.Length - clause)
        {
            Array.Resize(ref words, checked(clause + (clause / 2) + Header + literals.Length));
        }

        var signature = 0;
        foreach (var literal in literals)
        {
            signature |= 1 << literal.Variable;
        }

        (words[clause], words[clause + 1], words[clause + 2]) = (literals.Length, signature, isDerived ? Derived : 0);
        MemoryMarshal.Cast<Lit, int>(literals).CopyTo(words.AsSpan(clause + Header));
        End = After(clause);
        return clause;
    }

    /// <summary>Appends a clause that lies beyond <see cref="End"/>, and returns its new name.</summary>
    public int Recover(int clause)
    {
        var place = End;
        Array.Copy(words, clause, words, place, Header + words[clause]);
        End = After(place);
        return place;
    }
}
