using System.Diagnostics;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Decides when the search stops for a round of inprocessing. Reading the first formula is done as a round too, since
/// it is just as long and must pause in the same way.
/// </summary>
internal sealed class Inprocessor
{
    // On the way to a pause at which the round can be saved, it pauses this often.
    private const long ShortPiece = 1 << 10;

    private readonly ClauseDatabase database;
    private readonly CdclSettings settings;
    private readonly RoundStages stages;
    private PausableWork? round;
    private State state;

    /// <param name="database">The solver's clauses.</param>
    /// <param name="settings">The solver's settings.</param>
    /// <param name="stages">What a round does.</param>
    /// <param name="literals">The size of the first formula, or null if there is none to read.</param>
    public Inprocessor(ClauseDatabase database, CdclSettings settings, RoundStages stages, int? literals)
    {
        (this.database, this.settings, this.stages) = (database, settings, stages);

        // The first round waits longer on a larger formula, where it costs more and the search may be lucky meanwhile.
        var firstGap = settings.TickInterval / 20 * (1 + ((literals ?? 0) / 10_000));
        state.DueAt = settings.Simplifies ? firstGap : long.MaxValue;
        round = literals is null ? null : new PausableWork(database, stages.Passes());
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
        stages.Begin(SearchTicks - state.SearchedBefore, isFirst: ++state.Rounds == 1);
        (state.BeganAt, state.SearchedBefore) = (database.Ticks, SearchTicks);
        round = new PausableWork(database, stages.Passes());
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

    /// <summary>
    /// Works ahead to where the round can be saved. That is the end of a small step, or of one pass over the formula.
    /// </summary>
    public void PrepareToSave(CancellationToken cancellation)
    {
        while (round is { CanBeSaved: false })
        {
            cancellation.ThrowIfCancellationRequested();
            Advance(database.Ticks + ShortPiece);
        }
    }

    /// <summary>The database must be loaded first.</summary>
    public void Serialize(StateStream stream)
    {
        stream.Serialize(ref state);
        var isActive = stream.Exchange(IsActive);
        stages.Serialize(stream, isActive);
        round = !isActive ? null : stream.IsLoading ? new PausableWork(database, stages.Passes()) : round;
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
    }
}
