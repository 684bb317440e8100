using Ppsz.Core.Cdcl;

namespace Ppsz.Core.Structure;

/// <summary>
/// Gaussian elimination of some variables, always of the one that leaves the shortest equations (after Markowitz,
/// 1957). That keeps the work and the proof near linear on chains and on graphs. Once the equations have filled in,
/// <see cref="DenseElimination"/> takes over.
/// </summary>
/// <param name="sums">Makes the sums. Once they are exhausted it stops, with the variables half eliminated.</param>
/// <param name="isEligible">By variable: whether to eliminate it.</param>
/// <param name="effort">Gets the work.</param>
internal sealed class SparseElimination(XorSums sums, bool[] isEligible, Effort effort)
{
    // The order of sparse steps makes for shorter proofs, so they are taken for as long as they are this cheap.
    private const long AlwaysSparse = 1 << 15;

    private readonly List<Xor?> rows = [];
    private readonly List<int>?[] rowsWith = new List<int>?[isEligible.Length];
    private readonly PriorityQueue<int, (long Cost, int Variable)> queue = new();

    // By variable: the cost under which it waits in the queue. The true one may have risen since.
    private readonly long[] queuedAt = new long[isEligible.Length];
    private (int Rows, int Columns, long Entries) size;

    /// <summary>The eliminated variables in turn, each with an equation that has no earlier one.</summary>
    public List<(int Variable, Xor Row)> Pivots { get; } = [];

    /// <summary>What the equations say about the other variables.</summary>
    public List<Xor> Rest { get; } = [];

    /// <summary>The equation 0 = 1, if it has come up. Nothing else is then complete.</summary>
    public Xor? Contradiction { get; private set; }

    public IEnumerable<Pause> Run(List<Xor> equations)
    {
        foreach (var equation in equations)
        {
            rows.Add(null);
            Replace(rows.Count - 1, equation, equation.Variables);
            if (effort.Spend(10))
            {
                yield return default;
            }
        }

        Array.Fill(queuedAt, long.MaxValue);
        for (var variable = 0; variable < rowsWith.Length; variable++)
        {
            Offer(variable);
            if (effort.Spend(1))
            {
                yield return default;
            }
        }

        var dense = new DenseElimination(sums, isEligible, effort);
        var isDense = false;
        while (Contradiction is null && !sums.IsExhausted && !isDense && queue.TryDequeue(out var next, out var key))
        {
            if (key.Cost == queuedAt[next])
            {
                queuedAt[next] = long.MaxValue;
                isDense = key.Cost > AlwaysSparse && DenseElimination.IsCheaper(size.Rows, size.Columns, key.Cost);
                foreach (var pause in !isDense && CostOf(next) <= key.Cost ? Eliminate(next) : [])
                {
                    yield return pause;
                }

                Offer(next);
                sums.NoteEntries(size.Entries);
            }

            if (effort.Spend(50))
            {
                yield return default;
            }
        }

        Rest.AddRange(rows.OfType<Xor>());
        foreach (var pause in isDense ? dense.Run(Rest, Pivots) : [])
        {
            yield return pause;
        }

        Contradiction ??= Rest.Where(row => row.Length == 0).Cast<Xor?>().FirstOrDefault();
    }

    /// <summary>Sets the eliminated variables as the others demand, in 64 assignments at once.</summary>
    public IEnumerable<Pause> Solve(ulong[] values)
    {
        for (var at = Pivots.Count - 1; at >= 0; at--)
        {
            var (pivot, row) = Pivots[at];
            var wrong = row.IsOdd ? ulong.MaxValue : 0;
            foreach (var variable in row.Variables)
            {
                wrong ^= values[variable];
            }

            values[pivot] ^= wrong;
            if (effort.Spend(4 + row.Length))
            {
                yield return default;
            }
        }
    }

    private IEnumerable<Pause> Eliminate(int variable)
    {
        var holders = rowsWith[variable]!;
        var place = holders.MinBy(row => rows[row]!.Value.Length);
        var pivot = rows[place]!.Value;
        Pivots.Add((variable, pivot));
        Replace(place, null, pivot.Variables);
        size.Entries += pivot.Length;
        while (holders.Count > 0)
        {
            Replace(holders[^1], sums.Add(rows[holders[^1]]!.Value, pivot), pivot.Variables);
            if (effort.Spend(20))
            {
                yield return default;
            }
        }

        foreach (var other in pivot.Variables)
        {
            Offer(other);
        }
    }

    /// <summary>Puts an equation in the place of one from which it differs in these variables.</summary>
    private void Replace(int place, Xor? row, int[] changed)
    {
        Contradiction ??= row is { Length: 0, IsOdd: true } ? row : null;
        var (before, after) = (rows[place]?.Length ?? 0, row?.Length ?? 0);
        (size.Rows, size.Entries) = (size.Rows + Math.Sign(after) - Math.Sign(before), size.Entries + after - before);
        rows[place] = after > 0 ? row : null;
        foreach (var variable in changed)
        {
            var holders = rowsWith[variable] ??= [];
            size.Columns -= Math.Sign(holders.Count);
            effort.Ticks += 10 + (before == 0 ? 0 : holders.Count / 8);
            if (before == 0 || !holders.Remove(place))
            {
                holders.Add(place);
            }

            size.Columns += Math.Sign(holders.Count);
        }
    }

    private void Offer(int variable)
    {
        if (isEligible[variable] && CostOf(variable) is var cost && cost < queuedAt[variable])
        {
            queue.Enqueue(variable, (queuedAt[variable] = cost, variable));
            effort.Ticks += 20;
        }
    }

    /// <summary>The length of all sums that eliminating the variable would make, if nothing else cancelled.</summary>
    private long CostOf(int variable)
    {
        if (rowsWith[variable] is not [_, ..] holders)
        {
            return long.MaxValue;
        }

        var (shortest, total) = (int.MaxValue, 0L);
        foreach (var place in holders)
        {
            var length = rows[place]!.Value.Length;
            (shortest, total) = (Math.Min(shortest, length), total + length);
        }

        effort.Ticks += 3L * holders.Count;
        return total + ((holders.Count - 2L) * shortest);
    }
}
