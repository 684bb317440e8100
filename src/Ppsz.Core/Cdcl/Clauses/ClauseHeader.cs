using System.Runtime.InteropServices;

namespace Ppsz.Core.Cdcl;

[Flags]
internal enum ClauseMarks : byte
{
    None = 0,

    /// <summary>
    /// The clause is redundant: the others imply it, so it may be forgotten. Clauses without this mark are irredundant,
    /// and make up the formula.
    /// </summary>
    Learned = 1,
    Removed = 2,
    Vivified = 4,

    /// <summary>This solver wrote the clause to the proof and nobody else relies on it, so it may delete it.</summary>
    Owned = 8,

    /// <summary>Some literals have turned false, and the clause is about to be replaced by a shorter one.</summary>
    Shrinking = 16,
}

/// <summary>
/// What stands before a clause's literals in the arena. The second word has a different use in each of three stages.
/// </summary>
[StructLayout(LayoutKind.Explicit)]
internal struct ClauseHeader
{
    [FieldOffset(0)]
    public int Size;

    /// <summary>While the clause is watched: where the last search for a literal to watch ended (Gent, 2013).</summary>
    [FieldOffset(4)]
    public int SearchFrom;

    /// <summary>While it is in the occurrence lists: a bit for each of its variables, modulo 32.</summary>
    [FieldOffset(4)]
    public int Signature;

    /// <summary>While it is <see cref="ClauseMarks.Shrinking"/>: how many of its literals are false.</summary>
    [FieldOffset(4)]
    public int FalseCount;

    /// <summary>
    /// The glue, or literal block distance (LBD), less one: the fewest decision levels that its literals have been seen
    /// on, besides the highest (Audemard and Simon, 2009). Clauses of low glue tend to be the useful ones.
    /// </summary>
    [FieldOffset(8)]
    public ushort Glue;

    /// <summary>How many reductions have passed since it last took part in a conflict.</summary>
    [FieldOffset(10)]
    public byte Idle;

    [FieldOffset(11)]
    public ClauseMarks Marks;

    /// <summary>Whether it is learned and not removed.</summary>
    public readonly bool IsForgettable => Is(ClauseMarks.Learned) && !Is(ClauseMarks.Removed);

    /// <summary>Whether it has any of the marks.</summary>
    public readonly bool Is(ClauseMarks marks) => (Marks & marks) != 0;

    public static ClauseHeader Learned(int glue) =>
        new() { Glue = (ushort)Math.Min(glue, ushort.MaxValue), Marks = ClauseMarks.Learned | ClauseMarks.Owned };
}
