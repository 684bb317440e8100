using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Shrinks an unsatisfiable set of clauses until none can be left out, by leaving out one after another. Each clause in
/// question has a selector, a new variable that switches it on, so one incremental solver serves all tries. Two things
/// settle many clauses in one try (Belov, Lynce and Marques-Silva, 2012): a refutation drops all that it did not use,
/// and a model is rotated into others that each break a single clause.
/// </summary>
internal sealed class CoreShrinker
{
    private readonly ClauseSet clauses;
    private readonly ModelSearch search;
    private readonly Meter meter;
    private readonly int firstSelector;

    [NotSaved]
    private readonly int[] candidates;

    // By the clause's number here.
    private readonly Standing[] standings;
    private readonly List<int> open = [];
    private bool hasTriedAll;

    /// <param name="formula">Holds the clauses.</param>
    /// <param name="candidates">The clauses that may be left out, counted from 0.</param>
    /// <param name="others">The clauses that always stay. Together they all should have no model.</param>
    /// <param name="newSearch">Makes the search for the formula with selectors.</param>
    /// <param name="meter">Gets the work.</param>
    /// <param name="cancellation">Stops the indexing of the clauses.</param>
    public CoreShrinker(
        Formula formula,
        int[] candidates,
        IEnumerable<int> others,
        Func<ClauseSet, ModelSearch> newSearch,
        Meter meter,
        CancellationToken cancellation)
    {
        clauses = ClauseSet.From(formula.Select(candidates.Concat(others), guarded: candidates.Length), cancellation);
        (this.candidates, this.meter, search) = (candidates, meter, newSearch(clauses));
        firstSelector = formula.VariableCount + 1;
        standings = new Standing[clauses.ClauseCount];
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            if (clauses[clause] is [.., var last] && clauses.Names[last.Variable] >= firstSelector)
            {
                standings[clause] = Standing.Open;
                open.Add(clause);
            }
        }

        meter.Ticks += 12L * clauses.LiteralCount;
    }

    private enum Standing : byte
    {
        Fixed,
        Open,
        Needed,
        Dropped,
    }

    public bool IsMinimal => open.Count == 0;

    /// <summary>Whether the clauses have turned out to have a model after all, which ends the work.</summary>
    [field: NotSaved]
    public bool HasModel { get; private set; }

    /// <summary>The share of the candidates that have been settled.</summary>
    public double Explored => 1 - ((double)open.Count / Math.Max(1, candidates.Length));

    /// <summary>The candidates that are left, in their given order. With the others they have no model.</summary>
    public int[] Core() =>
    [
        .. Enumerable.Range(0, standings.Length)
            .Where(clause => standings[clause] is Standing.Open or Standing.Needed)
            .Select(clause => candidates[clauses.Names[SelectorOf(clause).Variable] - firstSelector]),
    ];

    /// <summary>Works for some milliseconds, and tells whether the core is minimal.</summary>
    /// <param name="cancellation">Makes it throw, after which the same call goes on as if it had not.</param>
    public bool Advance(CancellationToken cancellation)
    {
        // The first try leaves out nothing, since it is the only one that is sure to end in a refutation.
        Lit[] selectors = [.. open.SkipLast(hasTriedAll ? 1 : 0).Select(SelectorOf)];
        meter.Ticks += 4L * selectors.Length;
        if (IsMinimal || !search.TryFind(selectors, out var model, cancellation))
        {
            return IsMinimal;
        }

        if (model is null)
        {
            var used = search.Failed.ToHashSet();
            open.FindAll(clause => !used.Contains(SelectorOf(clause))).ForEach(clause => Settle(clause, false));
        }
        else if (hasTriedAll)
        {
            Rotate(open[^1], model);
        }
        else
        {
            HasModel = true;
            open.ForEach(clause => Settle(clause, true));
        }

        hasTriedAll = true;
        open.RemoveAll(clause => standings[clause] != Standing.Open);
        return IsMinimal;
    }

    public void Serialize(StateStream state)
    {
        search.Serialize(state);
        state.Serialize(standings.AsSpan());
        state.Serialize(open);
        state.Serialize(ref hasTriedAll);
    }

    private Lit SelectorOf(int clause) => ~clauses[clause][^1];

    private void Settle(int clause, bool isNeeded)
    {
        standings[clause] = isNeeded ? Standing.Needed : Standing.Dropped;
        search.Require(isNeeded ? SelectorOf(clause) : ~SelectorOf(clause));
    }

    /// <summary>
    /// Values that break one clause alone show that it is needed. Flipping one of its variables mends it, and if that
    /// breaks just one other clause, the same holds for that one.
    /// </summary>
    private void Rotate(int first, bool[] values)
    {
        var until = meter.Ticks + Meter.Allowance + (50L * clauses.LiteralCount);
        values[SelectorOf(first).Variable] = true;
        Settle(first, true);

        // Each entry is a clause that is broken, and the place of its literal that was flipped last.
        var broken = new Stack<(int Clause, int Place)>([(first, -1)]);
        while (meter.Ticks < until && broken.TryPop(out var top))
        {
            var literals = clauses[top.Clause][..^1];
            if (top.Place >= 0)
            {
                values[literals[top.Place].Variable] = !literals[top.Place].Value;
            }

            if (top.Place + 1 < literals.Length)
            {
                var flipped = literals[top.Place + 1];
                values[flipped.Variable] = flipped.Value;
                broken.Push((top.Clause, top.Place + 1));
                if (OnlyBroken(~flipped, values) is { } next && standings[next] == Standing.Open)
                {
                    Settle(next, true);
                    broken.Push((next, -1));
                }
            }
        }
    }

    /// <summary>A dropped clause is never broken, since its selector is false in every later model.</summary>
    private int? OnlyBroken(Lit falsified, bool[] values)
    {
        int? only = null;
        foreach (var clause in clauses.ClausesWith(falsified))
        {
            meter.Ticks += 2 + clauses[clause].Length;
            if (!clauses.IsSatisfied(clause, values))
            {
                if (only is not null)
                {
                    return null;
                }

                only = clause;
            }
        }

        return only;
    }
}
