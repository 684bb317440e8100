using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Decides when the search stops for a round of inprocessing, and which techniques get how many ticks in it. Reading
/// the first formula is done as a round too, since it is just as long and must pause in the same way.
/// </summary>
internal sealed class Inprocessor
{
    // Each technique gets at least so many ticks, which is enough to finish on a small formula.
    private const long LeastBudget = 5_000_000;

    // The most clauses that eliminating a variable may ever add.
    private const int MostGrowth = 16;

    // A circuit has three or four clauses for each variable.
    private const int DenseClausesPerVariable = 5;

    private readonly ClauseDatabase database;
    private readonly Reconstruction reconstruction;
    private readonly Decisions decisions;
    private readonly ConflictAnalysis analysis;
    private readonly CdclSettings settings;
    private PausableWork? round;
    private State state;

    public Inprocessor(
        ClauseDatabase database,
        Reconstruction reconstruction,
        Decisions decisions,
        ConflictAnalysis analysis,
        CdclSettings settings,
        ClauseSet? formula)
    {
        (this.database, this.reconstruction, this.decisions) = (database, reconstruction, decisions);
        (this.analysis, this.settings) = (analysis, settings);

        // The first round waits longer on a larger formula, where it costs more and the search may be lucky meanwhile.
        var firstGap = settings.TickInterval / 20 * (1 + ((formula?.LiteralCount ?? 0) / 10_000));
        state.DueAt = settings.Simplifies ? firstGap : long.MaxValue;
        round = formula is null ? null : new PausableWork(database, Reading(formula));
    }

    public bool IsActive => round is not null;

    /// <summary>The ticks at which the latest round ended, or the largest number while it goes on.</summary>
    public long BusyUntil => IsActive ? long.MaxValue : state.EndedAt;

    public int Rounds => state.Rounds;

    /// <summary>The solver's ticks outside all rounds.</summary>
    public long SearchTicks => database.Ticks - state.TicksInRounds;

    public bool IsDue => SearchTicks >= state.DueAt;

    public void Begin()
    {
        Debug.Assert(!IsActive && database.Trail.Level == 0);
        var searched = SearchTicks - state.SearchedBefore;
        (state.BeganAt, state.SearchedBefore) = (database.Ticks, SearchTicks);
        state.Rounds++;
        round = new PausableWork(database, Techniques(searched));
    }

    /// <summary>Does a piece of the round.</summary>
    public void Advance(long until)
    {
        if (round is null || round.Advance(until))
        {
            return;
        }

        // The extra tick makes a round end later than its last pause, which BusyUntil relies on.
        round = null;
        state.EndedAt = ++database.Ticks;
        var cost = state.EndedAt - state.BeganAt;
        state.TicksInRounds += cost;
        if (state.Rounds > 0)
        {
            // The gaps grow, and the search gets at least twice what the round has taken.
            state.DueAt = SearchTicks + (4 * settings.TickInterval * state.Rounds)
                + (2 * (cost / settings.IntervalDivisor));
        }
    }

    public void Finish()
    {
        while (IsActive)
        {
            Advance(long.MaxValue);
        }
    }

    /// <summary>A round cannot be saved halfway, so saving finishes it.</summary>
    public void Serialize(StateStream stream)
    {
        round = stream.IsLoading ? null : round;
        Finish();
        stream.Serialize(ref state);
    }

    private IEnumerable<IEnumerable<Pause>> Reading(ClauseSet formula)
    {
        yield return Layouts.Load(database, formula);
        yield return Layouts.Watch(database);
        database.PropagateRootUnits();
        decisions.Grow();
        if (settings.Random is { } random)
        {
            decisions.Shuffle(random);
        }
        else if (!database.IsRefuted)
        {
            yield return LuckyPhases.Run(database, decisions.Phases);
        }
    }

    /// <param name="searched">
    /// The ticks of the search since the last round, of which each technique gets a share.
    /// </param>
    private IEnumerable<IEnumerable<Pause>> Techniques(long searched)
    {
        long Limit(int percent, long more = 0) =>
            database.Ticks + Math.Max(LeastBudget, searched * percent / 100) + more;

        if (state.Probing.TakeTurn())
        {
            var probing = new Probing(database, analysis) { Next = state.NextProbed };
            yield return probing.Run(Limit(percent: 3));
            state.Probing.Report(probing.Found > 0);
            state.NextProbed = probing.Next < database.VariableCount ? probing.Next : 0;
        }

        yield return Layouts.Unwatch(database);
        var rewriting = new Rewriting(database, reconstruction);
        var formula = rewriting.Formula;
        yield return rewriting.Open();
        if (state.Congruence.TakeTurn())
        {
            var closure = new CongruenceClosure(rewriting);
            yield return closure.Run(Limit(percent: 5, more: 400L * formula.LiteralCount));
            state.Congruence.Report(closure.Found > formula.VariableCount / 1000);
        }

        if (state.Sweeping.TakeTurn())
        {
            var sweeping = new Sweeping(rewriting, state.Sweeps, settings.IntervalDivisor) { Next = state.NextSwept };
            yield return sweeping.Run(Limit(percent: 10), reward: 200_000);
            state.Sweeping.Report(sweeping.Found > 0);
            (state.NextSwept, state.Sweeps) =
                sweeping.Next < formula.VariableCount ? (sweeping.Next, state.Sweeps) : (0, state.Sweeps + 1);
        }

        // Elimination would break up the patterns that addition looks for, which a dense formula is likely to have.
        if (state.Rounds == 1 && formula.ClauseCount / DenseClausesPerVariable >= formula.VariableCount)
        {
            yield return AddVariables(formula, leastGain: 0, Limit(percent: 5, more: 100L * formula.LiteralCount));
        }

        // Elimination gets bolder from round to round, but only slowly where it would mostly take back added variables.
        var hasAddedMany = state.NewVariables > formula.VariableCount / 10;
        var growth = Math.Min(MostGrowth, hasAddedMany ? state.Eliminations / 2 : 4 * state.Eliminations);
        if (state.Elimination.TakeTurn())
        {
            var elimination = new EliminationPass(rewriting, new EliminationLimits(growth));
            yield return elimination.Run(Limit(percent: 20, more: 500L * formula.LiteralCount));
            state.Elimination.Report(growth < MostGrowth || elimination.Eliminated > formula.VariableCount / 200);
            state.Eliminations++;
        }

        if (state.Addition.TakeTurn())
        {
            var before = state.NewVariables;
            yield return AddVariables(formula, leastGain: growth, Limit(percent: 5, more: 100L * formula.LiteralCount));
            state.Addition.Report(state.NewVariables > before);
        }

        yield return Layouts.Renumber(formula, Renumber);
        yield return Layouts.Watch(database);
    }

    private IEnumerable<Pause> AddVariables(Occurrences formula, int leastGain, long limit)
    {
        var addition = new VariableAddition(formula, leastGain, settings.MostNewVariables - state.NewVariables);
        foreach (var pause in addition.Run(limit))
        {
            yield return pause;
        }

        state.NewVariables += addition.Added;
    }

    private void Renumber(int[] numbers)
    {
        decisions.Renumber(numbers);
        state.NextProbed = numbers.Take(state.NextProbed).Count(number => number >= 0);
        state.NextSwept = numbers.Take(state.NextSwept).Count(number => number >= 0);
    }

    /// <summary>All that lasts from one round to the next.</summary>
    private struct State
    {
        public int Rounds;
        public long BeganAt;
        public long EndedAt;
        public long TicksInRounds;

        // In ticks of the search.
        public long SearchedBefore;
        public long DueAt;

        public Backoff Probing;
        public Backoff Congruence;
        public Backoff Sweeping;
        public Backoff Elimination;
        public Backoff Addition;
        public int NextProbed;
        public int NextSwept;
        public int Sweeps;
        public int Eliminations;
        public int NewVariables;
    }
}
