using System.Numerics;

namespace Ppsz.Core.Formulas;

/// <summary>
/// Gives each long clause of a formula a slot, a place in the arrays that searches keep for such clauses, and lists the
/// slots for each literal. Where long clauses are rare, only they have slots. Where they are common, a clause's slot is
/// its own number, so that the formula's occurrence lists can serve without a copy. Immutable, so threads share it.
/// </summary>
internal sealed class LongClauses
{
    /// <summary>A clause of up to so many literals is short, and reading it is quicker than counting for it.</summary>
    public const int LongestShort = 16;

    private readonly ClauseSet clauses;

    // For each 64 clauses, which are long and how many long ones come before them. Null if all clauses have slots.
    private readonly (ulong Bits, int Before)[]? blocks;

    // By a literal's code: how many long clauses have it, and where its own list starts, if it has one.
    private readonly int[] counts;
    private readonly int[] starts;
    private readonly int[] slots;

    public LongClauses(ClauseSet clauses)
    {
        this.clauses = clauses;
        var numbers = Enumerable.Range(0, clauses.ClauseCount).Where(clause => clauses[clause].Length > LongestShort);
        (counts, starts) = (new int[2 * clauses.VariableCount], new int[(2 * clauses.VariableCount) + 1]);
        blocks = new (ulong, int)[(clauses.ClauseCount + 63) / 64];
        foreach (var clause in numbers)
        {
            ref var block = ref blocks[clause >> 6];
            block = (block.Bits | (1UL << clause), block.Bits == 0 ? SlotCount : block.Before);
            SlotCount++;
            foreach (var literal in clauses[clause])
            {
                counts[literal.Code]++;
            }
        }

        if (SlotCount >= clauses.ClauseCount / 4)
        {
            (blocks, SlotCount) = (null, clauses.ClauseCount);
        }

        for (int code = 0, end = 0; code < starts.Length; code++)
        {
            starts[code] = end += code < counts.Length && HasOwnList(new Lit(code)) ? counts[code] : 0;
        }

        slots = new int[starts[^1]];
        foreach (var clause in numbers)
        {
            foreach (var literal in clauses[clause])
            {
                if (HasOwnList(literal))
                {
                    slots[--starts[literal.Code]] = SlotOf(clause);
                }
            }
        }
    }

    public int SlotCount { get; }

    /// <summary>The slot of a long clause.</summary>
    public int SlotOf(int clause) => blocks is null
        ? clause
        : blocks[clause >> 6].Before + BitOperations.PopCount(blocks[clause >> 6].Bits & ((1UL << clause) - 1));

    /// <summary>How many long clauses contain the literal.</summary>
    public int CountWith(Lit literal) => counts[literal.Code];

    /// <summary>The slots of the long clauses that contain the literal, and of at most as many short ones.</summary>
    public ReadOnlySpan<int> SlotsWith(Lit literal) =>
        starts[literal.Code + 1] - starts[literal.Code] == counts[literal.Code]
            ? slots.AsSpan(starts[literal.Code], counts[literal.Code])
            : clauses.ClausesWith(literal);

    private bool HasOwnList(Lit literal) =>
        blocks is not null || 2L * counts[literal.Code] < clauses.ClausesWith(literal).Length;
}
