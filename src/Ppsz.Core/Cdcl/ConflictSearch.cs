using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>How a query stands.</summary>
internal enum Answer
{
    Unknown,
    Satisfiable,
    Unsatisfiable,
}

/// <summary>The loop of conflict-driven clause learning: decide, propagate, learn from a conflict, restart.</summary>
internal sealed class ConflictSearch(
    ClauseDatabase database, Decisions decisions, Assumptions assumptions, ConflictAnalysis analysis)
{
    private readonly Trail trail = database.Trail;

    // One for each mode.
    private readonly Restarts[] restarts = new Restarts[2];

    private static readonly int Rate = Knob.Get("rate", 1000000), DepthS = Knob.Get("depths", 2), DepthF = Knob.Get("depthf", 1), Delay = Knob.Get("delay", 0);
    private static readonly bool Ignore = Knob.Get("ignore", 1) > 0;
    private double decisionRate; private int decided, skip, delay;
    public long Conflicts { get; private set; }

    /// <summary>The mean glue of recent clauses in the focused mode.</summary>
    public double UsualGlue => restarts[(int)Mode.Focused].UsualGlue;

    /// <summary>Propagates, and returns false if that led to a conflict, which it has then learned from.</summary>
    public bool Propagate()
    {
        if (trail.Level == 0)
        {
            database.PropagateRootUnits();
            return !database.IsRefuted;
        }

        if (database.Propagator.Propagate())
        {
            return true;
        }

        Learn();
        return false;
    }

    /// <summary>With all propagated: answers if it can, or else restarts or decides.</summary>
    /// <param name="restartsFully">Whether a restart should go back to level 0 and reuse no decisions.</param>
    public Answer Decide(bool restartsFully)
    {
        if (!assumptions.AreAllTrue)
        {
            return assumptions.TakeNext() ? Answer.Unknown : Answer.Unsatisfiable;
        }

        if (trail.IsFull)
        {
            return Answer.Satisfiable;
        }

        if (restarts[(int)decisions.Mode].TryRestart(decisions.Mode))
        {
            Backtrack(restartsFully ? 0 : ReusableLevel());
        }
        else
        {
            decided++;
            trail.Decide(decisions.Next());
        }

        return Answer.Unknown;
    }

    public void Backtrack(int level)
    {
        var freed = trail.Above(level);
        database.Ticks += 4 * freed.Length;
        decisions.Phases.Save(freed);
        decisions.Order.Release(freed);
        assumptions.NoteBacktrack(level);
        trail.Backtrack(level);
    }

    public void Serialize(StateStream state)
    {
        Conflicts = state.Exchange(Conflicts);
        state.Serialize(restarts);
    }

    private void Learn()
    {
        Conflicts++;
        analysis.Run(Ignore ? assumptions.Level : 0);
        var isStable = decisions.Mode == Mode.Stable;
        if (isStable)
        {
            database.Ticks += decisions.Phases.Consider(trail.Literals.AsSpan(0, trail.StartOf(trail.Level)));
        }

        decisionRate += (decided - decisionRate) / Math.Min(Conflicts, 10000);
        decided = 0;
        if (decisionRate < Rate && (skip == 0 || skip-- == 0))
        {
            var ok = analysis.BumpReasonSide(depth: isStable ? DepthS : DepthF);
            delay = ok ? delay / 2 : delay + Delay;
            skip = delay;
        }
        decisions.Order.Bump(analysis.Involved);
        restarts[(int)decisions.Mode].NoteConflict(analysis.Glue);
        var clause = analysis.Learned;
        Backtrack(clause.Length > 1 ? trail.LevelOf(clause[1]) : 0);
        var reason = database.Derive(clause, ClauseHeader.Learned(analysis.Glue));
        if (clause.Length > 1)
        {
            trail.Assign(clause[0], reason, clause[1]);
        }
    }

    /// <summary>
    /// The level up to which a restart would only make the same decisions again (van der Tak et al., 2011).
    /// </summary>
    private int ReusableLevel()
    {
        var order = decisions.Order;
        var (level, next) = (assumptions.Level, order.RankOf(order.Best()));
        while (level < trail.Level && order.RankOf(trail.DecisionOf(level + 1).Variable) > next)
        {
            level++;
        }

        return level;
    }
}
