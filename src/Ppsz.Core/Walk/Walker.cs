using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Walk;

/// <summary>
/// Local search as in probSAT: take a broken clause at random and flip one of its variables, preferring those whose
/// flip breaks few other clauses. It can find a model but never refute, and unlike Schöning's walk it has no proven
/// bound.
/// </summary>
internal sealed class Walker : ISlice
{
    public const string Name = "walk";

    private readonly ClauseSet formula;
    private readonly Valuation valuation;
    private readonly BestValues best;
    private readonly List<Lit> rootUnits = [];
    private readonly int cacheWeight;

    [NotSaved]
    private readonly long[][] tables;

    [NotSaved]
    private readonly long[] sums;

    private SplitMix random;
    private long ticks;
    private int rounds;

    /// <param name="formula">What to solve.</param>
    /// <param name="tables">The <see cref="BreakWeights"/> that the rounds use in turn.</param>
    /// <param name="random">Makes all choices.</param>
    public Walker(ClauseSet formula, long[][] tables, SplitMix random)
    {
        (this.formula, this.tables, this.random) = (formula, tables, random);
        valuation = new Valuation(formula);
        cacheWeight = CacheWeight.Of(formula);
        sums = new long[formula.Width];
        foreach (ref var value in valuation.Values.AsSpan())
        {
            value = this.random.NextBool();
        }

        best = new BestValues(valuation.Values);
    }

    public long Ticks => ticks;

    /// <summary>The ticks at which <see cref="Run"/> stops.</summary>
    [field: NotSaved]
    public long Until { get; set; }

    public bool[]? Model => valuation.IsCounted && valuation.Broken.IsEmpty ? valuation.Values : null;

    /// <summary>How many clauses the present values break, or null while they are being counted.</summary>
    public int? BrokenClauses => valuation.IsCounted ? valuation.Broken.Length : null;

    /// <summary>The values that broke the fewest clauses in this round.</summary>
    public ReadOnlySpan<bool> Best => best.Values;

    /// <summary>
    /// Takes in a literal that the formula implies. The walk makes it true and almost never flips it again.
    /// </summary>
    public void Learn(Lit unit) => rootUnits.Add(unit);

    /// <summary>Starts the next round, from these values.</summary>
    public void Restart(ReadOnlySpan<bool> values)
    {
        rounds++;
        ticks += values.Length;
        valuation.Reset(values);
        best.Reset();
    }

    public void Run(int thread, CancellationToken cancellation)
    {
        if (formula.HasEmptyClause)
        {
            // No flip can mend an empty clause, so the walk lets its time pass while another search refutes the
            // formula.
            ticks = Math.Max(ticks, Until);
        }

        var weights = tables[rounds % tables.Length];
        while (ticks < Until && Model is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!valuation.IsCounted)
            {
                ticks += (4 + (3 * valuation.CountNext())) * (1 + (cacheWeight / 4));
            }
            else if (valuation.Pinned < rootUnits.Count)
            {
                Pin(rootUnits[valuation.Pinned]);
            }
            else
            {
                var broken = valuation.Broken;
                Flip(Pick(formula[broken[random.Below(broken.Length)]], weights));
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref random);
        state.Serialize(ref ticks);
        state.Serialize(ref rounds);
        state.Serialize(rootUnits);
        valuation.Serialize(state);
        best.Serialize(state);
    }

    private void Pin(Lit unit)
    {
        ticks++;
        if (valuation.Values[unit.Variable] != unit.Value)
        {
            Flip(unit);
        }

        valuation.Pin(unit.Variable);
    }

    private void Flip(Lit literal)
    {
        ticks += cacheWeight * (40 + (3L * valuation.Flip(literal)));
        best.NoteFlip(literal.Variable, valuation.Broken.Length);
    }

    private Lit Pick(ReadOnlySpan<Lit> clause, long[] weights)
    {
        Debug.Assert(!clause.IsEmpty);
        ticks += 2L * clause.Length;
        var (sum, breaks) = (0L, valuation.Breaks);
        for (var place = 0; place < clause.Length; place++)
        {
            sums[place] = sum += weights[Math.Min(breaks[clause[place].Variable], weights.Length - 1)];
        }

        var drawn = (long)Math.BigMul(random.Next(), (ulong)sum, out _);
        var chosen = 0;
        for (var place = 0; place < clause.Length - 1; place++)
        {
            chosen += sums[place] <= drawn ? 1 : 0;
        }

        return clause[chosen];
    }
}
