using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>Runs bounded resolution once, and then tries on the formula with its resolvents.</summary>
internal sealed class ResolvedTrials(BoundedResolution resolution, Func<ClauseSet, ITrials> create) : ITrials
{
    private ITrials? trials;

    public long Tries => trials?.Tries ?? 0;

    public bool IsRefuted => resolution.HasEmptyClause;

    public bool IsCapped => resolution.IsCapped;

    public bool[]? Step()
    {
        Debug.Assert(!IsRefuted);
        if (trials is not null)
        {
            return trials.Step();
        }

        if (resolution.IsDone)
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
        if (state.Exchange(trials is not null))
        {
            trials ??= create(resolution.ToClauses());
            trials.Serialize(state);
        }
    }
}
