using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Decides when the search stops for a round of inprocessing, and which techniques get how many ticks in it. Reading the
/// first formula is done as a round too, since it is just as long and must pause in the same way.
/// </summary>
internal sealed class Inprocessor
{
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
        var firstGap = settings.TickInterval / 20 * (1 + ((formula?.LiteralCount ?? 0) / Knob.Get("first", 10000)));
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
            var gap = Knob.Get("gap", 2) * settings.TickInterval * state.Rounds;
            state.DueAt = SearchTicks + gap + (Knob.Get("cost", 2) * cost / settings.Haste);
        }
        if (Knob.Verbose) Console.Error.WriteLine($"c round {state.Rounds} cost {cost / 1000000}M search {SearchTicks / 1000000}M vars {database.VariableCount} arena {database.Arena.End}");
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

    /// <param name="searched">The ticks of the search since the last round, of which each technique gets a share.</param>
    private IEnumerable<IEnumerable<Pause>> Techniques(long searched)
    {
        var least = Knob.Get("least", 5_000_000);
        long Limit(int percent, int perLiteral = 0, long literals = 0) =>
            database.Ticks + Math.Max(least, searched * percent / 100) + (perLiteral * literals);
        var (t0, c0) = (database.Ticks, System.Diagnostics.Stopwatch.GetTimestamp());
        void Log(string name, long found) { if (Knob.Verbose) Console.Error.WriteLine($"c   {name} {found} in {(database.Ticks - t0) / 1000000}M {Stopwatch.GetElapsedTime(c0).TotalMilliseconds:F0}ms rss {Environment.WorkingSet >> 20} heap {GC.GetTotalMemory(Knob.Get("v", 0) > 1) >> 20}"); (t0, c0) = (database.Ticks, Stopwatch.GetTimestamp()); }

        if (Knob.Get("probe", 3) > 0 && state.Probing.TakeTurn())
        {
            var probing = new Probing(database, analysis) { Next = state.NextProbed };
            yield return probing.Run(Limit(Knob.Get("probe", 3)));
            state.Probing.Report(probing.Found > 0);
            state.NextProbed = probing.Next < database.VariableCount ? probing.Next : 0;
            Log("probe", probing.Found);
        }

        yield return Layouts.Unwatch(database);
        var rewriting = new Rewriting(database, reconstruction);
        var formula = rewriting.Formula;
        yield return rewriting.Open();
        Log("open", formula.ClauseCount);
        if (Knob.Get("congruence", 1) > 0 && state.Congruence.TakeTurn())
        {
            var closure = new CongruenceClosure(rewriting);
            yield return closure.Run(Limit(percent: 5, perLiteral: 400, formula.LiteralCount));
            state.Congruence.Report(closure.Found > formula.VariableCount / 1000);
            Log("congruence", closure.Found);
        }

        if (Knob.Get("sweep", 10) > 0 && state.Sweeping.TakeTurn())
        {
            var sweeping = new Sweeping(rewriting, state.Sweeps, settings.Haste) { Next = state.NextSwept };
            yield return sweeping.Run(Limit(Knob.Get("sweep", 10)), reward: Knob.Get("reward", 200_000));
            state.Sweeping.Report(sweeping.Found > 0);
            (state.NextSwept, state.Sweeps) =
                sweeping.Next < formula.VariableCount ? (sweeping.Next, state.Sweeps) : (0, state.Sweeps + 1);
            Log($"sweep next {sweeping.Next}", sweeping.Found);
        }

        var growth = Math.Min(Knob.Get("maxgrowth", 16), Knob.Get("growth", 4) * Math.Max(0, state.Eliminations));
        if (state.Rounds >= Knob.Get("elimfrom", 1) && state.Elimination.TakeTurn())
        {
            var elimination = new EliminationPass(rewriting, new EliminationLimits(growth));
            yield return elimination.Run(Limit(percent: 20, perLiteral: Knob.Get("elimlit", 500), formula.LiteralCount));
            state.Elimination.Report(growth < Knob.Get("maxgrowth", 16) || elimination.Eliminated > formula.VariableCount / 200);
            state.Eliminations++;
            Log($"eliminate growth {growth} clauses {formula.ClauseCount}", elimination.Eliminated);
        }

        if (Knob.Get("bva", 5) > 0 && state.Rounds >= Knob.Get("bvafrom", 1) && state.Addition.TakeTurn())
        {
            var addition = new VariableAddition(formula, growth + Knob.Get("gain", 0), settings.MostNewVariables - state.NewVariables);
            yield return addition.Run(Limit(Knob.Get("bva", 5), perLiteral: Knob.Get("bvalit", 100), formula.LiteralCount));
            state.Addition.Report(addition.Added > 0);
            state.NewVariables += addition.Added;
            Log($"addition clauses {formula.ClauseCount}", addition.Added);
        }

        yield return Layouts.Renumber(formula, Renumber);
        yield return Layouts.Watch(database);
        Log("watch", 0);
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

        public Effort Probing;
        public Effort Congruence;
        public Effort Sweeping;
        public Effort Elimination;
        public Effort Addition;
        public int NextProbed;
        public int NextSwept;
        public int Sweeps;
        public int Eliminations;
        public int NewVariables;
    }
}
