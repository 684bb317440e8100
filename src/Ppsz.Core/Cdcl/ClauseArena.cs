using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

[Flags]
internal enum ClauseMarks : byte
{
    None = 0,

    /// <summary>The formula implies it without needing it, so it may be forgotten, in the proof too.</summary>
    Learned = 1,
    Removed = 2,
    Vivified = 4,
}

/// <summary>What stands before a clause's literals in the arena.</summary>
internal struct ClauseHeader
{
    public int Size;

    /// <summary>Where the last search for a literal to watch ended (Gent, 2013).</summary>
    public int SearchFrom;

    /// <summary>The fewest decision levels that its literals have been seen on (Audemard and Simon, 2009).</summary>
    public ushort Glue;

    /// <summary>How many reductions have passed since it last took part in a conflict.</summary>
    public byte Idle;

    public ClauseMarks Marks;

    /// <summary>Whether it is learned and not removed.</summary>
    public readonly bool IsForgettable => Is(ClauseMarks.Learned) && !Is(ClauseMarks.Removed);

    /// <summary>Whether it has any of the marks.</summary>
    public readonly bool Is(ClauseMarks marks) => (Marks & marks) != 0;

    public static ClauseHeader Learned(int glue) =>
        new() { Glue = (ushort)Math.Min(glue, ushort.MaxValue), Marks = ClauseMarks.Learned };
}

/// <summary>
/// The clauses of three or more literals, one after another in an array. A clause is named by its place.
/// </summary>
internal sealed class ClauseArena(int capacity)
{
    public const int HeaderWords = 3;

    /// <summary>Stands for a binary clause, which lives in the watch lists alone.</summary>
    public const int Binary = -1;

    /// <summary>Stands for no clause.</summary>
    public const int None = -2;

    public int[] Words { get; private set; } = new int[capacity];

    /// <summary>The place after the last clause. Lowering it drops the clauses from there on.</summary>
    public int End { get; set; }

    public Span<Lit> this[int clause]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<int, Lit>(Words.AsSpan(clause + HeaderWords, Words[clause]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ClauseHeader HeaderOf(int clause) =>
        ref MemoryMarshal.Cast<int, ClauseHeader>(Words.AsSpan(clause, HeaderWords))[0];

    public int After(int clause) => clause + HeaderWords + Words[clause];

    /// <summary>Appends a clause, which may itself lie in the arena beyond <see cref="End"/>.</summary>
    public int Add(ReadOnlySpan<Lit> literals, ClauseHeader header)
    {
        var clause = End;
        Reserve(checked(clause + HeaderWords + literals.Length));
        HeaderOf(clause) = header with { Size = literals.Length, SearchFrom = 2 };
        literals.CopyTo(this[clause]);
        End = After(clause);
        return clause;
    }

    public void Serialize(StateStream state)
    {
        var end = state.Exchange(End);
        Reserve(end);
        End = end;
        state.Serialize(Words.AsSpan(0, End));
    }

    private void Reserve(int words)
    {
        if (words > Words.Length)
        {
            var larger = new int[Math.Min(words + (words / 2L), Array.MaxLength)];
            Words.AsSpan(0, End).CopyTo(larger);
            Words = larger;
        }
    }
}
