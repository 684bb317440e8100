using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// What a round of inprocessing does: which techniques run, in which order and for how many ticks. A stage is a
/// technique or one pass over the formula, and a round can be saved between any two.
/// </summary>
internal sealed class RoundStages(
    ClauseDatabase database,
    Reconstruction reconstruction,
    Decisions decisions,
    ConflictAnalysis analysis,
    CdclSettings settings,
    ClauseSet? firstFormula)
{
    // Each technique gets at least so many ticks, which is enough to finish on a small formula.
    private const long LeastBudget = 5_000_000;

    // The most clauses that eliminating a variable may ever add.
    private const int MostGrowth = 16;

    // A circuit has three or four clauses for each variable.
    private const int DenseClausesPerVariable = 5;

    private State state;
    private Rewriting? rewriting;
    private ITechnique? technique;

    private enum Stage
    {
        // Reading the first formula.
        Load,
        WatchFirst,
        LuckyPhases,
        Read,

        // Every later round.
        Probing,
        Unwatch,
        Count,
        Units,
        Congruence,
        Sweeping,
        EarlyAddition,
        Elimination,
        Addition,
        Renumber,
        Watch,
        Done,
    }

    private Occurrences Formula => rewriting!.Formula;

    /// <param name="searched">The search's ticks since the last round, of which each technique gets a share.</param>
    /// <param name="isFirst">Whether the formula has not been simplified before.</param>
    public void Begin(long searched, bool isFirst) =>
        (state.Stage, state.Searched, state.IsFirst) = (Stage.Probing, searched, isFirst);

    /// <summary>The rest of the round.</summary>
    public IEnumerable<IEnumerable<Pause>> Passes()
    {
        while (state.Stage is not (Stage.Read or Stage.Done))
        {
            if (technique is null && Budget() is { } budget)
            {
                (state.Limit, technique) = (database.Ticks + budget, NewTechnique());
            }

            yield return technique?.Run(state.Limit) ?? Pass();
            Conclude();
            (state.Stage, technique) = (state.Stage + 1, null);
            yield return [Pause.BetweenSteps];
        }
    }

    /// <param name="stream">The checkpoint.</param>
    /// <param name="isActive">Whether a round is under way. One that has refuted the formula was dropped.</param>
    public void Serialize(StateStream stream, bool isActive)
    {
        stream.Serialize(ref state);
        if (stream.Exchange(isActive && rewriting is not null))
        {
            (rewriting ??= new Rewriting(database, reconstruction)).Serialize(stream);
        }

        if (stream.Exchange(isActive && technique is not null))
        {
            (technique ??= NewTechnique()).Serialize(stream);
        }
    }

    private long Share(int percent, int perLiteral = 0) => Math.Max(LeastBudget, state.Searched * percent / 100)
        + ((long)perLiteral * (rewriting?.Formula.LiteralCount ?? 0));

    /// <summary>The ticks for this stage's technique, or null if it has none or that sits the round out.</summary>
    private long? Budget() => state.Stage switch
    {
        Stage.LuckyPhases when settings.Random is null => 200L * (database.Arena.End + database.VariableCount),
        Stage.Probing when state.Probing.TakeTurn() => Share(percent: 3),
        Stage.Congruence when state.Congruence.TakeTurn() => Share(percent: 5, perLiteral: 400),
        Stage.Sweeping when state.Sweeping.TakeTurn() => Share(percent: 10),

        // Elimination would break up the patterns that addition looks for, which a dense formula is likely to have.
        Stage.EarlyAddition when state.IsFirst && Formula.ClauseCount / DenseClausesPerVariable >= Formula.VariableCount
            => Share(percent: 5, perLiteral: 100),
        Stage.Elimination when state.Elimination.TakeTurn() => Share(percent: 20, perLiteral: 500),
        Stage.Addition when state.Addition.TakeTurn() => Share(percent: 5, perLiteral: 100),
        _ => null,
    };

    private ITechnique NewTechnique() => state.Stage switch
    {
        Stage.LuckyPhases => new LuckyPhases(database, decisions.Phases),
        Stage.Probing => new Probing(database, analysis) { Next = state.NextProbed },
        Stage.Congruence => new CongruenceClosure(rewriting!),
        Stage.Sweeping => new Sweeping(rewriting!, state.Sweeps, settings.IntervalDivisor) { Next = state.NextSwept },
        Stage.Elimination => new EliminationPass(rewriting!, new EliminationLimits(state.Growth)),
        _ => new VariableAddition(
            Formula, state.Stage == Stage.Addition ? state.Growth : 0, settings.MostNewVariables - state.NewVariables),
    };

    private IEnumerable<Pause> Pass() => state.Stage switch
    {
        Stage.Load => Layouts.Load(database, firstFormula!),
        Stage.WatchFirst or Stage.Watch => Layouts.Watch(database),
        Stage.Unwatch => Layouts.Unwatch(database),
        Stage.Count => (rewriting = new Rewriting(database, reconstruction)).Formula.Open(),
        Stage.Units => rewriting!.Units.Run().Concat(rewriting.Cycles.Run()),
        Stage.Renumber => Layouts.Renumber(Formula, Renumber),
        _ => [],
    };

    /// <summary>Notes what the stage has found, for the stages and the rounds after it.</summary>
    private void Conclude()
    {
        switch (technique)
        {
            case Probing probing:
                state.Probing.Report(probing.Found > 0);
                state.NextProbed = probing.Next < database.VariableCount ? probing.Next : 0;
                break;
            case CongruenceClosure closure:
                state.Congruence.Report(closure.Found > Formula.VariableCount / 1000);
                break;
            case Sweeping sweeping:
                state.Sweeping.Report(sweeping.Found > 0);
                (state.NextSwept, state.Sweeps) =
                    sweeping.Next < Formula.VariableCount ? (sweeping.Next, state.Sweeps) : (0, state.Sweeps + 1);
                break;
            case EliminationPass pass:
                state.Elimination.Report(state.Growth < MostGrowth || pass.Eliminated > Formula.VariableCount / 200);
                state.Eliminations++;
                break;
            case VariableAddition addition:
                state.NewVariables += addition.Added;
                if (state.Stage == Stage.Addition)
                {
                    state.Addition.Report(addition.Added > 0);
                }

                break;
        }

        switch (state.Stage)
        {
            case Stage.WatchFirst:
                database.PropagateRootUnits();
                decisions.Grow();
                if (settings.Random is { } random)
                {
                    decisions.Shuffle(random);
                }

                break;
            case Stage.EarlyAddition:
                // Elimination gets bolder from round to round, but slowly where it would take back added variables.
                var hasAddedMany = state.NewVariables > Formula.VariableCount / 10;
                state.Growth = Math.Min(MostGrowth, hasAddedMany ? state.Eliminations / 2 : 4 * state.Eliminations);
                break;
            case Stage.Renumber:
                rewriting = null;
                break;
        }
    }

    private void Renumber(int[] numbers)
    {
        decisions.Renumber(numbers);
        state.NextProbed = numbers.Take(state.NextProbed).Count(number => number >= 0);
        state.NextSwept = numbers.Take(state.NextSwept).Count(number => number >= 0);
    }

    private struct State
    {
        // Of the present round.
        public Stage Stage;
        public bool IsFirst;
        public long Searched;
        public long Limit;
        public int Growth;

        // Of all rounds.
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
