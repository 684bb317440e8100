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
        analysis.Run(assumptions.Level);
        var isStable = decisions.Mode == Mode.Stable;
        if (isStable)
        {
            database.Ticks += decisions.Phases.Consider(trail.Literals.AsSpan(0, trail.StartOf(trail.Level)));
        }

        analysis.BumpReasonSide(depth: isStable ? 2 : 1);
        decisions.Order.Bump(analysis.Involved);
        restarts[(int)decisions.Mode].NoteConflict(analysis.Glue);
        Backtrack(analysis.JumpLevel);
        analysis.AddLearned();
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
