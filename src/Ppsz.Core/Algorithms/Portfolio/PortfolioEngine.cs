using Ppsz.Core.Algorithms.General;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Walk;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>
/// Runs the General-case search, clause learning and a walk side by side. Each epoch credits the searches with their
/// <see cref="Shares"/>, and a lane that has overdrawn its credit sits out until it is made up.
/// </summary>
internal sealed class PortfolioEngine : IEngine
{
    private const long ShortestWalkRound = 1 << 20;

    private readonly GeneralEngine general;
    private readonly LearnerTeam learning;
    private readonly Walker walk;
    private readonly UnitExchange facts;
    private readonly bool looksRandom;
    private readonly long firstWalkRound;

    // The ticks that each search has been granted in all.
    private (long General, long Learning, long Walk) granted;
    private Pace pace;
    private long epochs;
    private long walkRoundEnd;
    private bool isGeneralPlanned;

    public PortfolioEngine(SearchContext context)
    {
        var formula = context.Clauses;
        looksRandom = Shares.LooksRandom(formula);
        general = new GeneralEngine(context);
        learning = new LearnerTeam(context, context.Shard == 0 ? null : SplitMix.For(context.Shard, 0));
        var tables = looksRandom ? [BreakWeights.ForWidth(formula.Width)] : BreakWeights.ForStructure;
        walk = new Walker(formula, tables, SplitMix.For(context.Shard, 1));
        facts = new UnitExchange(context, general, learning, walk);
        walkRoundEnd = firstWalkRound = ShortestWalkRound + (40L * formula.LiteralCount);
    }

    public long Ticks => general.Ticks + learning.Ticks + walk.Ticks;

    public SearchProgress Progress
    {
        get
        {
            var progress = general.Progress;
            return progress with
            {
                Ticks = Ticks,
                Lanes = [.. progress.Lanes ?? [], new(LearnerTeam.Name, learning.Ticks), new(Walker.Name, walk.Ticks)],
            };
        }
    }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        var ticksLeft = pace.TicksLeft(general.Ticks, general.Explored);
        var shares = looksRandom
            ? Shares.ForRandom(general.Ticks, ticksLeft, walk.Ticks)
            : Shares.ForStructured(Ticks, ticksLeft, learning.UsualGlue, epochs++);
        do
        {
            granted.General += 1 + (ticks * shares.General / 100);
            granted.Learning += 1 + (ticks * shares.Learning / 100);
            granted.Walk += 1 + (ticks * shares.Walk / 100);
        }
        while (granted.General <= general.Ticks && granted.Learning <= learning.Ticks && granted.Walk <= walk.Ticks);

        // The learners' and the walk's slices cannot be divided, so they go first and the General-case search fills in.
        if (granted.Learning > learning.Ticks)
        {
            learning.Plan(epoch, granted.Learning - learning.Ticks);
        }

        if (granted.Walk > walk.Ticks)
        {
            walk.Until = granted.Walk;
            epoch.Insert(2 * shares.Walk > shares.Learning ? 0 : epoch.Count, walk);
        }

        isGeneralPlanned = granted.General > general.Ticks;
        if (isGeneralPlanned)
        {
            general.Plan(epoch, Math.Min(granted.General - general.Ticks, ticks));
        }
    }

    /// <summary>If several searches answer in one epoch, the General-case search comes first and the walk last.</summary>
    public Outcome? Commit()
    {
        var outcome = isGeneralPlanned ? general.Commit() : null;
        if (outcome is null or Outcome.ShareClosed)
        {
            var walked = walk.Model is { } model ? new Outcome.Satisfiable(model, new FoundBy(Walker.Name)) : null;
            outcome = learning.Commit() ?? walked ?? outcome;
        }

        if (outcome is null)
        {
            facts.Run();
            SwapValuesIfDue();
        }

        return outcome;
    }

    /// <summary>
    /// At growing intervals the walk lends the learner its best values and starts again from the learner's. On a random
    /// formula it does best when it is left alone.
    /// </summary>
    private void SwapValuesIfDue()
    {
        if (walk.Ticks < walkRoundEnd)
        {
            return;
        }

        learning.Suggest(walk.Best);
        if (!looksRandom)
        {
            walk.Restart(learning.BestValues());
        }

        walkRoundEnd = walk.Ticks + firstWalkRound + (walk.Ticks / 4);
    }

    public void Serialize(StateStream state)
    {
        general.Serialize(state);
        state.Serialize(ref granted);
        state.Serialize(ref pace);
        state.Serialize(ref epochs);
        state.Serialize(ref walkRoundEnd);
        learning.Serialize(state);
        walk.Serialize(state);
        facts.Serialize(state);
    }
}
