using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// The τ-wise independent hash family of Liu's Lemma 3.3: the polynomials of degree below τ over the least prime p ≥ n.
/// A member is made from its index when it is needed, so the family is never stored. Immutable.
/// </summary>
internal sealed class HashFamily
{
    private readonly int variables;
    private readonly int tau;

    public HashFamily(int variables, int tau)
    {
        this.variables = variables;
        this.tau = tau;
        Prime = LeastPrimeFrom(variables);
        Size = 1;
        for (var power = 0; power < tau; power++)
        {
            Size = Size > long.MaxValue / Prime ? long.MaxValue : Size * Prime;
        }
    }

    public int Prime { get; }

    /// <summary>
    /// p^τ, or <see cref="long.MaxValue"/> if p^τ is more. No search has the ticks to try that many orders.
    /// </summary>
    public long Size { get; }

    /// <summary>Writes each variable's placement, from 0 to p − 1. Under order 0 they all tie.</summary>
    public void Place(long order, Span<int> placements)
    {
        Debug.Assert(order >= 0 && order < Size);
        placements = placements[..variables];
        if (order == 0)
        {
            placements.Clear();
            return;
        }

        // Stepping a table of differences evaluates the polynomial at 0, 1, 2, … by additions alone.
        Span<int> differences = stackalloc int[tau];
        Tabulate(order, differences);
        foreach (ref var placement in placements)
        {
            placement = differences[0];
            for (var level = 1; level < differences.Length; level++)
            {
                differences[level - 1] = Reduce(differences[level - 1] + differences[level] - Prime);
            }
        }
    }

    /// <summary>
    /// Lines 5 to 8 of Algorithm 4: the variables by ascending placement, and by number among equals.
    /// </summary>
    public void Sort(long order, Span<int> permutation)
    {
        Place(order, permutation);
        var keys = variables <= 256 ? stackalloc long[variables] : new long[variables];
        for (var variable = 0; variable < variables; variable++)
        {
            keys[variable] = ((long)permutation[variable] << 32) + variable;
        }

        keys.Sort();
        for (var place = 0; place < variables; place++)
        {
            permutation[place] = (int)keys[place];
        }
    }

    private static int LeastPrimeFrom(int least)
    {
        var candidate = Math.Max(2, least);
        for (var divisor = 2; (long)divisor * divisor <= candidate; divisor++)
        {
            if (candidate % divisor == 0)
            {
                (candidate, divisor) = (candidate + 1, 1);
            }
        }

        return candidate;
    }

    /// <summary>
    /// Writes the forward differences at 0 of the order's polynomial. Its coefficients, the leading one first, are the
    /// digits of the index in base p, each shifted by a hash of the digits before it. That can be undone digit by
    /// digit, so it is a bijection, and yet a change in the lowest digit changes every coefficient.
    /// </summary>
    private void Tabulate(long order, Span<int> table)
    {
        table.Clear();
        var (rest, digitsSoFar) = (order, 0L);
        for (var term = 0; term < tau; term++)
        {
            (rest, var digit) = Math.DivRem(rest, Prime);
            var shift = digitsSoFar == 0 ? 0 : SplitMix.For(digitsSoFar, term).Below(Prime);
            digitsSoFar = unchecked((digitsSoFar * Prime) + digit);
            for (var point = 0; point < tau; point++)
            {
                table[point] = (int)((((long)table[point] * point) + digit + shift) % Prime);
            }
        }

        for (var level = 1; level < tau; level++)
        {
            for (var point = tau - 1; point >= level; point--)
            {
                table[point] = Reduce(table[point] - table[point - 1]);
            }
        }
    }

    /// <summary>The residue of a number from −p to p − 1.</summary>
    private int Reduce(int value) => value + ((value >> 31) & Prime);
}
