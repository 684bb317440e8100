using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// One conflict-driven clause-learning search, in one <see cref="Mode"/>. It can stop after any step.
/// </summary>
internal sealed class Learner : ISlice
{
    private readonly Mode mode;
    private readonly Trail trail;
    private readonly IVariableOrder order;
    private readonly Reduction reduction;
    private readonly ConflictAnalysis analysis;
    private readonly Vivification vivification;
    private Restarts restarts;

    /// <param name="formula">What to solve.</param>
    /// <param name="mode">How to search.</param>
    /// <param name="setup">What all learners of the lane have in common.</param>
    public Learner(ClauseSet formula, Mode mode, LearnerSetup setup)
    {
        var variables = formula.VariableCount;
        this.mode = mode;
        Database = new ClauseDatabase(formula, setup.WantsProof) { Outbox = setup.Shares ? new SharedClauses() : null };
        trail = Database.Trail;
        order = mode == Mode.Focused ? new MoveToFrontOrder(Database, variables) : new ScoreOrder(Database, variables);
        Phases = new Phases(variables, setup.InitialPhase);
        reduction = new Reduction(Database);
        analysis = new ConflictAnalysis(Database, reduction, variables);
        vivification = new Vivification(Database, variables);
    }

    public ClauseDatabase Database { get; }

    public Phases Phases { get; }

    /// <summary>Clauses from outside, which it takes in at its next restart.</summary>
    public SharedClauses Inbox { get; } = new();

    /// <summary>The ticks at which <see cref="Run"/> stops.</summary>
    public long Until { get; set; }

    public long Conflicts => restarts.Conflicts;

    public double UsualGlue => restarts.UsualGlue;

    public bool[]? Model { get; private set; }

    public void Run(int thread, CancellationToken cancellation)
    {
        while (Database.Ticks < Until && !Database.IsRefuted && Model is null)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Database.IsLoaded)
            {
                Database.LoadNext();
            }
            else if (vivification.IsActive)
            {
                vivification.Step();
            }
            else
            {
                Search();
            }
        }
    }

    /// <summary>Starts from a random variable order.</summary>
    public void Shuffle(SplitMix random) => order.Rerank([.. trail.Literals.Select(_ => random.NextDouble())]);

    /// <summary>
    /// Carries on from a learner on a larger formula, in which each variable had the number that
    /// <paramref name="kept"/> gives. Its learned clauses come along unless they have a variable that is gone.
    /// </summary>
    public void TakeOver(Learner earlier, List<int> kept)
    {
        (Database.Ticks, restarts) = (earlier.Database.Ticks, earlier.restarts);
        order.Rerank([.. kept.Select(earlier.order.RankOf)]);
        Phases.TakeOver(earlier.Phases, kept);
        reduction.TakeOver(earlier.reduction);
        vivification.TakeOver(earlier.vivification);
        Handover.Send(earlier, kept, this);
    }

    public void Serialize(StateStream state)
    {
        Database.Serialize(state);
        order.Serialize(state);
        Phases.Serialize(state);
        reduction.Serialize(state);
        vivification.Serialize(state);
        Inbox.Serialize(state);
        state.Serialize(ref restarts);
    }

    private void Search()
    {
        Database.Ticks += 20;
        if (trail.Level == 0)
        {
            Database.PropagateFacts();
            if (Database.IsRefuted || Maintain())
            {
                return;
            }
        }
        else if (!Database.Propagator.Propagate())
        {
            Learn();
            return;
        }

        if (trail.IsFull)
        {
            Model = [.. Enumerable.Range(0, trail.Count).Select(variable => trail.IsTrue(Lit.Of(variable, true)))];
        }
        else if (trail.Level > 0 && (reduction.IsDue(Conflicts) || (mode == Mode.Stable && Phases.IsDue(Conflicts))))
        {
            Backtrack(0);
        }
        else if (restarts.TakeTurn(mode))
        {
            Backtrack(Inbox.IsEmpty ? ReusableLevel() : 0);
        }
        else
        {
            trail.Decide(Phases.Choose(order.Best()));
        }
    }

    /// <summary>Does one of the chores that need level 0, and returns whether there was one.</summary>
    private bool Maintain()
    {
        if (!Inbox.IsEmpty)
        {
            var clause = Inbox.Take(out var glue);
            Database.Adopt(clause, ClauseHeader.Learned(glue));
        }
        else if (reduction.IsDue(Conflicts))
        {
            reduction.Run(Conflicts);
            vivification.Begin(reduction.SecondTier, takesFormula: mode == Mode.Focused);
        }
        else if (mode == Mode.Stable && Phases.IsDue(Conflicts))
        {
            Phases.Rephase(Conflicts);
            Database.Ticks += trail.Literals.Length;
        }
        else
        {
            return false;
        }

        return true;
    }

    private void Learn()
    {
        analysis.Run();
        if (mode == Mode.Stable)
        {
            Database.Ticks += Phases.Consider(trail.Literals.AsSpan(0, trail.StartOf(trail.Level)));
        }

        analysis.BumpReasonSide(depth: mode == Mode.Stable ? 2 : 1);
        order.Bump(analysis.Involved);
        restarts.NoteConflict(analysis.Glue);
        var clause = analysis.Learned;
        Backtrack(clause.Length > 1 ? trail.LevelOf(clause[1]) : 0);
        var reason = Database.Derive(clause, ClauseHeader.Learned(analysis.Glue));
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
        var (level, next) = (0, order.RankOf(order.Best()));
        while (level < trail.Level && order.RankOf(trail.DecisionOf(level + 1).Variable) > next)
        {
            level++;
        }

        return level;
    }

    private void Backtrack(int level)
    {
        var freed = trail.Above(level);
        Database.Ticks += 4 * freed.Length;
        Phases.Save(freed);
        order.Release(freed);
        trail.Backtrack(level);
    }
}

/// <summary>What the learners of one search have in common.</summary>
/// <param name="WantsProof">Whether they write a proof.</param>
/// <param name="Shares">Whether each has another to send clauses to.</param>
/// <param name="InitialPhase">The value that a variable is decided to before it has had one.</param>
internal sealed record LearnerSetup(bool WantsProof, bool Shares, bool InitialPhase);
