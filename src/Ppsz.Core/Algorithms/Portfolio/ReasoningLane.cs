using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;
using Ppsz.Core.Structure;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Runs the kinds of <see cref="Reasoning"/> beside the searches. Together they get a small share of the work, since
/// most formulas have none of their structure. One that has found some gets as much as all the searches.
/// </summary>
internal sealed class ReasoningLane
{
    public const string Name = "reasoning";

    private const int UsualPercent = 2;

    private static readonly Kind[] Kinds =
    [
        new("parity", options => options.Parity, ParityReasoning.Info),
    ];

    private readonly LearnerTeam learning;
    private readonly List<Runner> runners = [];

    public ReasoningLane(SearchContext context, LearnerTeam learning)
    {
        this.learning = learning;
        foreach (var (place, kind) in Kinds.Index().Where(row => row.Item.Option(context.Options) is not false))
        {
            if (TransformationRun.IfAllowed(context, kind.Info, context.NewDefiningLog(1 + place)) is { } run)
            {
                runners.Add(new Runner(kind.Name, run));
            }
        }
    }

    public long Ticks => runners.Sum(runner => runner.Ticks);

    /// <summary>Adds its slices to an epoch in which the searches get so many ticks.</summary>
    public void Plan(List<ISlice> epoch, long ticks)
    {
        var active = runners.FindAll(runner => runner.Work is not null);
        foreach (var runner in active)
        {
            runner.Plan(epoch, runner.Work!.IsPromising ? ticks : 1 + (ticks * UsualPercent / 100 / active.Count));
        }
    }

    public Outcome? Commit()
    {
        foreach (var runner in runners)
        {
            switch (runner.Commit())
            {
                case { Result: null } ended:
                    return new Outcome.Unsatisfiable(new FoundBy(runner.Name) { Explanation = ended.Explanation });
                case { Model: { } model } ended:
                    return new Outcome.Satisfiable(model, new FoundBy(runner.Name) { Explanation = ended.Explanation });
                case { } ended:
                    ended.Implied.ForEach(clause => learning.Learn(clause));
                    break;
            }
        }

        return null;
    }

    public void Serialize(StateStream state) => runners.ForEach(runner => runner.Serialize(state));

    /// <param name="Name">Its name in <see cref="FoundBy.Lane"/>.</param>
    /// <param name="Option">The option that turns it off.</param>
    /// <param name="Info">Makes a <see cref="Reasoning"/>.</param>
    private sealed record Kind(string Name, Func<SolveOptions, bool?> Option, TransformationInfo Info);

    /// <summary>One kind at work. Once it has ended only its ticks are kept, so a restore need not repeat it.</summary>
    private sealed class Runner(string name, TransformationRun started)
    {
        private TransformationRun? run = started;
        private long granted;

        public string Name => name;

        public long Ticks { get; private set; }

        public Reasoning? Work => (Reasoning?)run?.Work;

        public void Plan(List<ISlice> epoch, long ticks)
        {
            granted += ticks;
            if (granted > Ticks)
            {
                epoch.Add(run!.Plan(granted - Ticks));
            }
        }

        /// <summary>Returns the reasoning in the epoch in which it ends.</summary>
        public Reasoning? Commit()
        {
            var work = Work;
            run?.Commit();
            (Ticks, run) = (work?.Ticks ?? Ticks, work is { IsDone: false } ? run : null);
            return run is null ? work : null;
        }

        public void Serialize(StateStream state)
        {
            state.Serialize(ref granted);
            Ticks = state.Exchange(Ticks);
            run = state.Exchange(run is not null) ? run : null;
            run?.Serialize(state);
        }
    }
}
