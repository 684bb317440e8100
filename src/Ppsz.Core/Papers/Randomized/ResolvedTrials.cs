using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers.Randomized;

/// <summary>Runs bounded resolution once, and then tries on the formula with its resolvents.</summary>
internal sealed class ResolvedTrials(BoundedResolution resolution, Func<ClauseSet, ITrials> create) : ITrials
{
    private ITrials? trials;
    private long futileTries;

    public long Tries => futileTries + (trials?.Tries ?? 0);

    public bool[]? Step()
    {
        if (trials is not null)
        {
            return trials.Step();
        }

        if (resolution.HasEmptyClause)
        {
            futileTries++;
        }
        else if (resolution.IsDone)
        {
            trials = create(resolution.ToClauses());
        }
        else
        {
            resolution.Step();
        }

        return null;
    }

    public void Serialize(StateStream state)
    {
        resolution.Serialize(state);
        state.Serialize(ref futileTries);
        if (state.Exchange(trials is not null))
        {
            trials ??= create(resolution.ToClauses());
            trials.Serialize(state);
        }
    }
}
