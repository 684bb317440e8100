using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Ppsz.Core.Walk;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Clause learning, the walk and the reasoning, with all that they exchange with each other and with the General-case
/// search. They take several times the formula's memory, so they are made only when they are to run.
/// </summary>
internal sealed class Assistants
{
    private const long ShortestWalkRound = 1 << 20;

    private readonly UnitExchange units;
    private readonly bool looksRandom;
    private readonly long firstWalkRound;
    private long walkRoundEnd;

    public Assistants(SearchContext context, GeneralEngine general, bool looksRandom)
    {
        var formula = context.Clauses;
        this.looksRandom = looksRandom;

        // Each shard and each seed has random numbers of its own. Without either, the learners start as usual.
        var seed = context.Shard + (long)(context.Options.Seed is { } given ? SplitMix.For(given, 0).Next() : 0);
        Learning = new LearnerTeam(context, seed == 0 ? null : SplitMix.For(seed, 0));
        Cubes = new CubeAndConquer(context, general, Learning);
        Reasoning = new ReasoningLane(context, Learning);
        var tables = looksRandom ? [BreakWeights.ForWidth(formula.Width)] : BreakWeights.ForStructure;
        Walk = new Walker(formula, tables, SplitMix.For(seed, 1));
        units = new UnitExchange(context, general, Learning, Walk);
        walkRoundEnd = firstWalkRound = ShortestWalkRound + (40L * formula.LiteralCount);
        WalkStart = looksRandom || Shares.SuitsWalk(formula) ? 0 : firstWalkRound;
    }

    public static IReadOnlyList<string> Options { get; } = ["learners", "cardinality", "parity", "symmetry"];

    /// <summary>The ticks that the walk must have been granted before it starts, and so takes its memory.</summary>
    public long WalkStart { get; }

    public LearnerTeam Learning { get; }

    public CubeAndConquer Cubes { get; }

    public Walker Walk { get; }

    public ReasoningLane Reasoning { get; }

    public long Ticks => Learning.Ticks + Walk.Ticks + Reasoning.Ticks;

    /// <summary>Adds their work to the progress of the General-case search.</summary>
    public SearchProgress AddTo(SearchProgress general) => general with
    {
        Ticks = general.Ticks + Ticks,
        Lanes =
        [
            .. general.Lanes ?? [],
            new(LearnerTeam.Name, Learning.Ticks),
            new(Walker.Name, Walk.Ticks),
            new(ReasoningLane.Name, Reasoning.Ticks),
        ],
        Learning = Learning.Progress,
        BrokenClauses = Walk.BrokenClauses,
        Suggestion = Reasoning.MissesSymmetry ? Adviser.ForSymmetry : null,
        EstimatedTicksLeft = Cubes.TicksLeft * (general.Ticks + Ticks) / Learning.Ticks,
    };

    /// <summary>If several answer in one epoch, the reasoning comes first, since it can explain itself.</summary>
    public Outcome? Commit() =>
        Reasoning.Commit()
        ?? Learning.Commit()
        ?? (Walk.Model is { } model ? new Outcome.Satisfiable(model, new(Walker.Name)) : null);

    /// <summary>Passes on what each search has found for the others. Refuted cubes may close the tree.</summary>
    public Outcome? Exchange()
    {
        units.Run();
        if (Walk.Ticks >= walkRoundEnd && Learning.CanSwapValues)
        {
            SwapValues();
        }

        var outcome = looksRandom ? null : Cubes.Run();
        if (outcome is null)
        {
            Reasoning.HandOver();
        }

        return outcome;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref walkRoundEnd);
        Learning.Serialize(state);
        Cubes.Serialize(state);
        Walk.Serialize(state);
        Reasoning.Serialize(state);
        units.Serialize(state);
    }

    /// <summary>
    /// At growing intervals the walk lends the learners its best values and starts again from theirs, except on a
    /// random formula, where it does best when it is left alone.
    /// </summary>
    private void SwapValues()
    {
        Learning.Suggest(Walk.Best);
        if (!looksRandom)
        {
            Walk.Restart(Learning.BestValues());
        }

        walkRoundEnd = Walk.Ticks + firstWalkRound + (Walk.Ticks / 4);
    }
}
