using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// Resolve(F, s) of Hertli, Moser and Scheder: the clauses that follow by resolution among clauses of at most s
/// literals. There can be n^s of them, so it goes breadth first and stops at a cap.
/// </summary>
internal sealed class BoundedResolution(ClauseSet clauses, int bound, int cap, Meter meter)
{
    private const int TicksPerResolvent = 64;

    private readonly List<Lit[]> resolvents = [];
    private readonly HashSet<Lit[]> known =
        new(EqualityComparer<Lit[]>.Create((one, other) => one.AsSpan().SequenceEqual(other), Hash));

    // For each literal, the clauses with it that Step has taken so far. The literals of each are sorted.
    [NotSaved]
    private readonly List<Lit[]>?[] resolvedWith = new List<Lit[]>?[2 * clauses.VariableCount];

    private int resolved;

    public bool IsDone => HasEmptyClause || IsCapped || resolved == clauses.ClauseCount + resolvents.Count;

    /// <summary>Whether it has derived the empty clause, which shows that the formula has no solution.</summary>
    public bool HasEmptyClause { get; private set; }

    /// <summary>Whether it stopped because it found one more resolvent than the cap allows.</summary>
    public bool IsCapped { get; private set; }

    /// <summary>Resolves the next clause with all those before it.</summary>
    public void Step()
    {
        Debug.Assert(!IsDone);
        var clause = Admit(resolved++);
        meter.Ticks += TicksPerResolvent;
        foreach (var pivot in clause)
        {
            foreach (var partner in CollectionsMarshal.AsSpan(resolvedWith[(~pivot).Code]))
            {
                meter.Ticks += clause.Length + partner.Length;
                if (Resolve(clause, partner, pivot.Variable) is not { } resolvent || !known.Add(resolvent))
                {
                    continue;
                }

                HasEmptyClause = resolvent.Length == 0;
                IsCapped = !HasEmptyClause && resolvents.Count == cap;
                if (HasEmptyClause || IsCapped)
                {
                    return;
                }

                resolvents.Add(resolvent);
            }
        }
    }

    /// <summary>The formula followed by the resolvents so far.</summary>
    public ClauseSet ToClauses()
    {
        var builder = new ClauseSetBuilder();
        for (var clause = 0; clause < clauses.ClauseCount + resolvents.Count; clause++)
        {
            builder.Add(ClauseAt(clause));
        }

        meter.Ticks += clauses.LiteralCount + ((long)bound * resolvents.Count);
        return builder.Over(clauses.Names);
    }

    public void Serialize(StateStream state)
    {
        (HasEmptyClause, IsCapped) = (state.Exchange(HasEmptyClause), state.Exchange(IsCapped));
        resolvents.AddRange(Enumerable.Repeat<Lit[]>([], state.Exchange(resolvents.Count) - resolvents.Count));
        foreach (ref var resolvent in CollectionsMarshal.AsSpan(resolvents))
        {
            state.SerializeArray(ref resolvent);
            known.Add(resolvent);
        }

        for (var count = state.Exchange(resolved); resolved < count;)
        {
            Admit(resolved++);
        }
    }

    private static int Hash(Lit[] clause)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(clause.AsSpan()));
        return hash.ToHashCode();
    }

    private ReadOnlySpan<Lit> ClauseAt(int index) =>
        index < clauses.ClauseCount ? clauses[index] : resolvents[index - clauses.ClauseCount];

    /// <summary>Indexes a clause and returns it sorted, or returns nothing if it is too wide to take part.</summary>
    private Lit[] Admit(int index)
    {
        if (ClauseAt(index).Length > bound)
        {
            return [];
        }

        var clause = ClauseAt(index).ToArray();
        MemoryMarshal.Cast<Lit, int>(clause.AsSpan()).Sort();
        known.Add(clause);
        foreach (var literal in clause)
        {
            (resolvedWith[literal.Code] ??= []).Add(clause);
        }

        return clause;
    }

    /// <summary>
    /// Merges two sorted clauses without the pivot. Null if they clash a second time or the result is too wide.
    /// </summary>
    private Lit[]? Resolve(ReadOnlySpan<Lit> one, ReadOnlySpan<Lit> other, int pivot)
    {
        Span<Lit> merged = stackalloc Lit[bound];
        var (length, inOne, inOther) = (0, 0, 0);
        while (inOne < one.Length || inOther < other.Length)
        {
            var takesOne = inOther == other.Length || (inOne < one.Length && one[inOne].Code < other[inOther].Code);
            var literal = takesOne ? one[inOne++] : other[inOther++];
            if (literal.Variable == pivot || (length > 0 && merged[length - 1] == literal))
            {
                continue;
            }

            if (length == bound || (length > 0 && merged[length - 1] == ~literal))
            {
                return null;
            }

            merged[length++] = literal;
        }

        meter.Ticks += TicksPerResolvent;
        return merged[..length].ToArray();
    }
}
