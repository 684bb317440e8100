using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Runs the General-case search, clause learning and a walk side by side. Each epoch grants the searches ticks by their
/// <see cref="Shares"/>. A search that has used more than it was granted sits out until the grants have caught up.
/// </summary>
internal sealed class PortfolioEngine : IEngine
{
    private readonly SearchContext context;
    private readonly bool startsAlone;
    private readonly bool looksRandom;
    private readonly GeneralEngine general;
    private Assistants? assistants;

    // The ticks that each search has been granted in all.
    private (long General, long Learning, long Walk) granted;
    private TreePace pace;
    private long epochs;

    [NotSaved]
    private bool isGeneralPlanned;

    /// <param name="context">What to solve.</param>
    /// <param name="startsAlone">
    /// Whether the General-case search runs by itself for as long as <see cref="Shares.StaysAlone"/> says. Once the
    /// others have joined, they stay.
    /// </param>
    public PortfolioEngine(SearchContext context, bool startsAlone)
    {
        (this.context, this.startsAlone) = (context, startsAlone);
        looksRandom = Randomness.LooksRandom(context.Clauses);

        // On a large formula the General case hardly ever answers first, so it is kept small.
        var settings = Shares.IsLarge(context.Clauses)
            ? new GeneralSettings { Preprocesses = false, InstanceGroups = 1 }
            : new GeneralSettings();
        settings = looksRandom ? settings : settings with { PartsPerShard = CubeAndConquer.CubesEach };
        general = new(context, settings: settings);

        // Symmetry must be broken before the opening writes a lemma.
        var breaksFirst =
            context is { Proof: not null, AllowedSteps: ProofSteps.Substituting, Options.Symmetry: not false };
        assistants = breaksFirst ? new Assistants(context, general, looksRandom) : null;
    }

    public long Ticks => general.Ticks + (assistants?.Ticks ?? 0);

    public SearchProgress Progress => assistants?.AddTo(general.Progress) ?? general.Progress;

    public void Plan(List<ISlice> epoch, long ticks)
    {
        if (assistants?.Reasoning.PlanAlone(epoch, ticks) is true)
        {
            isGeneralPlanned = false;
            return;
        }

        var explored = general.Explored - (assistants?.Cubes.Explored ?? 0);
        pace.Note(general.Ticks, explored);
        var ticksLeft = pace.TicksLeft(general.Ticks, explored);
        if (assistants is null && startsAlone && Shares.StaysAlone(looksRandom, general.Ticks, ticksLeft))
        {
            granted.General = general.Ticks + ticks;
        }
        else
        {
            if (assistants is null)
            {
                assistants = new Assistants(context, general, looksRandom);
                granted.General = general.Ticks;
            }

            Divide(assistants, epoch, ticks, ticksLeft);
        }

        // The slices of the learners and the walk cannot be divided, so they are ahead of these in the epoch.
        isGeneralPlanned = granted.General > general.Ticks;
        if (isGeneralPlanned)
        {
            general.Plan(epoch, Math.Min(granted.General - general.Ticks, ticks));
        }
    }

    /// <summary>If several searches answer in one epoch, the General-case search comes first.</summary>
    public Outcome? Commit()
    {
        var outcome = isGeneralPlanned ? general.Commit() : null;
        if (outcome is null or Outcome.ShareClosed)
        {
            outcome = assistants?.Commit() ?? outcome;
        }

        if (outcome is null)
        {
            outcome = assistants?.Exchange();
        }

        return assistants?.Reasoning.Explain(outcome) ?? outcome;
    }

    public void Serialize(StateStream state)
    {
        general.Serialize(state);
        state.Serialize(ref granted);
        state.Serialize(ref pace);
        state.Serialize(ref epochs);
        if (state.Exchange(assistants is not null))
        {
            (assistants ??= new Assistants(context, general, looksRandom)).Serialize(state);
        }
    }

    /// <summary>Grants each search its share of the ticks, and plans the slices of the assistants.</summary>
    private void Divide(Assistants joined, List<ISlice> epoch, long ticks, double ticksLeft)
    {
        var (learning, walk) = (joined.Learning, joined.Walk);
        var shares = looksRandom
            ? Shares.ForRandom(general.Ticks, ticksLeft, walk.Ticks)
            : joined.Cubes.NeedsCubes ? Shares.ForMakingCubes
            : Shares.ForStructured(
                context.Clauses, Ticks, general.Ticks + ticksLeft, learning.Ticks, learning.UsualGlue, epochs++);

        // The shares are meant for a pair of learners. In a larger team, each gets what one of a pair would.
        var teamTicks = ticks * Math.Max(2, learning.Count) / 2;
        do
        {
            granted.General += 1 + (ticks * shares.General / 100);
            granted.Learning += 1 + (teamTicks * shares.Learning / 100);
            granted.Walk += 1 + (ticks * shares.Walk / 100);
        }
        while (granted.General <= general.Ticks && granted.Learning <= learning.Ticks && granted.Walk <= walk.Ticks);

        // A search that is far behind its grant catches up over several epochs, so that none gets long.
        if (granted.Learning > learning.Ticks)
        {
            learning.Plan(epoch, Math.Min(granted.Learning - learning.Ticks, teamTicks), joined.Cubes.Next());
        }

        if (granted.Walk > Math.Max(walk.Ticks, joined.WalkStart))
        {
            walk.Until = Math.Min(granted.Walk, walk.Ticks + ticks);
            epoch.Insert(2 * shares.Walk > shares.Learning ? 0 : epoch.Count, walk);
        }

        joined.Reasoning.Plan(epoch, ticks);
    }
}
