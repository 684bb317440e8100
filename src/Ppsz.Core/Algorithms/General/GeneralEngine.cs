using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Liu's General-case algorithm, tuned for speed. The lead gives the everyday speed and the n+1 instances give the
/// bound; each epoch hands out slices so that they keep their shares of all ticks. docs/design/general.md says why
/// the bound holds.
/// </summary>
internal sealed class GeneralEngine : IEngine
{
    public static readonly IReadOnlyList<string> Options =
        ["heuristic", "tau", "leadShare", "seed", "proof", "proofFormat", "binaryProof", "proofDefinitions", "shards"];

    private const double DefaultLeadShare = 0.98;

    private readonly SearchContext context;
    private readonly LookaheadPool lookaheads;
    private readonly double leadShare;
    private readonly Lead? lead;
    private readonly InstanceGroup[] groups;

    [NotSaved]
    private readonly List<InstanceGroup> planned = [];

    [NotSaved]
    private bool isLeadPlanned;

    /// <param name="context">The formula and the options.</param>
    /// <param name="cutoff">
    /// For tests: the most guesses for a number of free variables, in place of the proven q.
    /// </param>
    /// <param name="settings">Null for those of the pure algorithm.</param>
    public GeneralEngine(SearchContext context, Func<int, int>? cutoff = null, GeneralSettings? settings = null)
    {
        this.context = context;
        settings ??= new();
        lookaheads = new LookaheadPool(context, context.Clauses);
        leadShare = context.Options.LeadShare ?? DefaultLeadShare;
        lead = leadShare > 0 ? new Lead(context, lookaheads, settings) : null;
        var runs = new InstanceRuns(context, lookaheads, cutoff);
        groups = new InstanceGroup[settings.InstanceGroups];
        for (var group = 0; group < groups.Length; group++)
        {
            groups[group] = new InstanceGroup(context, runs, group, groups.Length);
        }
    }

    public long Ticks => LeadTicks + InstanceTicks;

    public SearchProgress Progress => new()
    {
        Ticks = Ticks,
        Explored = lead is null ? null : Explored,
        Lanes = [new("lead", LeadTicks), new("instance", InstanceTicks)],
        Instances = InstancesProgress(),
    };

    /// <summary>The share of the lead's tree that is closed.</summary>
    public double Explored => lead?.Search?.Explored ?? 0;

    /// <summary>Whether <see cref="Learn"/> has an effect yet; it has none while the lead simplifies.</summary>
    public bool CanLearn => lead?.Search is not null;

    /// <summary>The lead's tree, once it has one.</summary>
    public LeadSearch? Tree => lead?.Search;

    private long LeadTicks => lead?.Ticks ?? 0;

    private long InstanceTicks { get; set; }

    public void Plan(List<ISlice> epoch, long ticks)
    {
        // The instances are owed the ticks by which they lag behind their share. They run once that is enough for a
        // slice. If it is enough for a whole epoch, the lead pauses so that they can catch up.
        var owed = lead is null ? double.MaxValue : (LeadTicks * (1 - leadShare) / leadShare) - InstanceTicks;
        var least = Math.Max(lookaheads.FullSlice / 4, 2L * context.Clauses.LiteralCount);
        isLeadPlanned = owed < Math.Max(ticks, least);
        if (isLeadPlanned)
        {
            lead?.Plan(epoch, Math.Max(1, (long)(ticks * leadShare)));
        }

        if (owed >= least)
        {
            PlanInstances(epoch, (long)Math.Min(owed, Math.Max(ticks, lookaheads.ShortestSlice)));
        }
    }

    /// <summary>
    /// The lead's answer comes before those of the instances, and they come in the order of their groups.
    /// </summary>
    public Outcome? Commit()
    {
        var outcome = isLeadPlanned ? lead?.Commit() : null;
        foreach (var group in planned)
        {
            InstanceTicks -= group.Ticks;
            var found = group.Commit();
            InstanceTicks += group.Ticks;
            outcome ??= found;
        }

        planned.Clear();
        isLeadPlanned = false;
        return outcome;
    }

    /// <summary>Between epochs, tells the lead DIMACS literals that the proof has as unit clauses.</summary>
    public void Learn(ReadOnlySpan<int> units) => lead?.Search?.Learn(units);

    /// <summary>Between epochs, adds the DIMACS literals that the lead has proven to be unit clauses.</summary>
    public void CopyUnitsTo(List<int> units) => lead?.Search?.CopyUnitsTo(units);

    public void Serialize(StateStream state)
    {
        lead?.Serialize(state);
        Array.ForEach(groups, group => group.Serialize(state));
        InstanceTicks = state.Exchange(InstanceTicks);
    }

    /// <summary>
    /// Gives the ticks to the groups that have had the least. Instance n never retires, so there always is one.
    /// </summary>
    private void PlanInstances(List<ISlice> epoch, long ticks)
    {
        for (var wanted = Math.Clamp(ticks / lookaheads.FullSlice, 1, groups.Length); wanted > 0; wanted--)
        {
            InstanceGroup? neediest = null;
            foreach (var group in groups)
            {
                neediest = group.IsRetired || planned.Contains(group) || neediest?.Ticks <= group.Ticks
                    ? neediest : group;
            }

            if (neediest is not null)
            {
                planned.Add(neediest);
            }
        }

        foreach (var group in planned)
        {
            epoch.Add(group.Plan(ticks / planned.Count));
        }
    }

    private InstancesProgress InstancesProgress()
    {
        var started = groups.Sum(group => group.Started.Count);
        var highest = groups.Max(group => group.NumberAt(group.Started.Count - 1));
        var count = Math.Min(highest + 1, Search.InstancesProgress.SampleSize);
        List<InstanceProgress> sample = [];
        for (var step = 0; step < count; step++)
        {
            var number = (int)((long)step * highest / Math.Max(1, count - 1));
            var group = groups[number % groups.Length];
            if (number / groups.Length < group.Started.Count && group.Started[number / groups.Length] is var instance)
            {
                sample.Add(new(
                    number, instance.Ticks, instance.Choice, instance.Assignment, instance.Stage, instance.Order));
            }
        }

        return new InstancesProgress(context.Clauses.VariableCount + 1, started, sample);
    }
}
