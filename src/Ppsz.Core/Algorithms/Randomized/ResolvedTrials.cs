using Ppsz.Core.Algorithms.Parts;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms.Randomized;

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

    public void Keep(Archive archive)
    {
        resolution.Keep(archive);
        archive.Keep(ref futileTries);
        if (archive.Kept(trials is not null))
        {
            trials ??= create(resolution.ToClauses());
            trials.Keep(archive);
        }
    }
}
