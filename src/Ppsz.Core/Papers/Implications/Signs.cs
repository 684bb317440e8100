using System.Numerics;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>A set of literals over at most 32 variables, one in each bit: a clause or a partial assignment.</summary>
internal readonly record struct Signs(uint True, uint False)
{
    public uint Variables => True | False;

    public static Signs Of(uint bits, bool value) => value ? new(bits, 0) : new(0, bits);

    public static Signs operator |(Signs left, Signs right) => new(left.True | right.True, left.False | right.False);

    /// <summary>
    /// Extends this assignment until it satisfies the clauses, branching on a shortest one. Null if it cannot.
    /// </summary>
    public Signs? ExtendToModel(ReadOnlySpan<Signs> clauses, Meter meter)
    {
        meter.Ticks += clauses.Length;
        var (shortest, length) = (default(Signs), int.MaxValue);
        foreach (var clause in clauses)
        {
            var free = BitOperations.PopCount(clause.Variables & ~Variables);
            if (free < length && ((clause.True & True) | (clause.False & False)) == 0)
            {
                (shortest, length) = (clause, free);
            }
        }

        if (length is 0 or int.MaxValue)
        {
            return length == 0 ? null : this;
        }

        var bit = 1u << BitOperations.TrailingZeroCount(shortest.Variables & ~Variables);
        var value = (shortest.True & bit) != 0;
        return (this | Of(bit, value)).ExtendToModel(clauses, meter)
            ?? (this | Of(bit, !value)).ExtendToModel(clauses, meter);
    }
}
