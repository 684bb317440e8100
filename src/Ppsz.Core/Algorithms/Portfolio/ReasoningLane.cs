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

    private const string Symmetry = "symmetry";
    private const int UsualPercent = 2;

    private static readonly Kind[] Kinds =
    [
        new("parity", options => options.Parity, ParityReasoning.Info),
        new("cardinality", options => options.Cardinality, CardinalityReasoning.Info),
        new(Symmetry, options => options.Symmetry, SymmetryBreaking.Info) { Instead = SymmetryBreaking.Looking },
    ];

    private readonly LearnerTeam learning;
    private readonly List<Runner> runners = [];

    // The reasoning takes the assumptions for clauses, so what it says may be false of the submitted formula.
    private readonly string premise;

    // The one among them whose steps come first in the proof.
    [NotSaved]
    private readonly Runner? first;

    // How symmetry was broken for the learners, or nothing.
    private char[] breaking = [];

    [NotSaved]
    private Reasoning? endedBreaking;

    public ReasoningLane(SearchContext context, LearnerTeam learning)
    {
        (this.learning, premise) = (learning, context.Options.Assumptions is null ? "" : "Under the assumptions: ");
        foreach (var (place, kind) in Kinds.Index().Where(row => row.Item.Option(context.Options) is not false))
        {
            if (TransformationRun.IfAllowed(context, kind.Info, context.NewDefiningLog(1 + place)) is { } run)
            {
                runners.Add(new Runner(kind.Name, run, kind.Info.Preserves));
                first = context.Proof is not null && kind.Info.Steps == ProofSteps.Substituting ? runners[^1] : first;
            }
            else if (kind.Instead is { } instead && TransformationRun.IfAllowed(context, instead) is { } looking)
            {
                runners.Add(new Runner(kind.Name, looking, instead.Preserves));
            }
        }
    }

    public long Ticks => runners.Sum(runner => runner.Ticks);

    /// <summary>Whether there is symmetry that is worth breaking, and the proof's format rules that out.</summary>
    public bool MissesSymmetry { get; private set; }

    /// <summary>
    /// Steps that break symmetry are checked against all clauses before them, and the lemmas of a search are not
    /// symmetric. So with a proof they come first: until they are written, this plans the whole epoch and returns true.
    /// </summary>
    public bool PlanAlone(List<ISlice> epoch, long ticks)
    {
        while (first is { Work: not null } && epoch.Count == 0)
        {
            first.Plan(epoch, ticks);
        }

        return first is { Work: not null };
    }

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
                    return new Outcome.Unsatisfiable(Credit(runner, ended));
                case { Model: { } model } ended:
                    return new Outcome.Satisfiable(model, Credit(runner, ended));
                case { Implied.Count: > 0 } ended when runner.Preserves == Preserves.Satisfiability:
                    endedBreaking = ended;
                    break;
                case { IsPromising: true } when runner is { Name: Symmetry, Preserves: Preserves.AllModels }:
                    MissesSymmetry = true;
                    break;
                case { } ended:
                    ended.Implied.ForEach(clause => learning.Learn(clause));
                    break;
            }
        }

        return null;
    }

    /// <summary>
    /// Last in an epoch, starts the learners on the formula whose symmetry has just been broken. From then on what they
    /// tell the other searches holds in that formula only, and a refutation is one of that formula. This is enough,
    /// because the clauses depend on the formula alone: all shards add the same ones, if they add any.
    /// </summary>
    public void HandOver()
    {
        if (endedBreaking is { Explanation: { } explanation } ended)
        {
            learning.StartAfresh(ended.Implied);
            (breaking, endedBreaking) = ([.. premise, .. explanation], null);
        }
    }

    /// <summary>Says in the outcome of a search that symmetry was broken, if it may rest on that.</summary>
    public Outcome? Explain(Outcome? outcome) => breaking is [] ? outcome : outcome switch
    {
        Outcome.Unsatisfiable { FoundBy.Lane: LearnerTeam.Name } found =>
            found with { FoundBy = Explained(new FoundBy(Symmetry)) },
        Outcome.Unsatisfiable found when found.FoundBy == Lead.Name => found with { FoundBy = Explained(Lead.Name) },
        Outcome.Satisfiable { FoundBy.Lane: LearnerTeam.Name } found =>
            found with { FoundBy = Explained(found.FoundBy) },
        Outcome.ShareClosed share => share with { Explanation = new string(breaking) },
        _ => outcome,
    };

    public void Serialize(StateStream state)
    {
        runners.ForEach(runner => runner.Serialize(state));
        state.SerializeArray(ref breaking);
        MissesSymmetry = state.Exchange(MissesSymmetry);
    }

    private FoundBy Credit(Runner runner, Reasoning ended) =>
        new(runner.Name) { Explanation = premise + ended.Explanation };

    private FoundBy Explained(FoundBy foundBy) => foundBy with { Explanation = new string(breaking) };

    /// <param name="Name">Its name in <see cref="FoundBy.Lane"/>.</param>
    /// <param name="Option">The option that turns it off.</param>
    /// <param name="Info">Makes a <see cref="Reasoning"/>.</param>
    private sealed record Kind(string Name, Func<SolveOptions, bool?> Option, TransformationInfo Info)
    {
        /// <summary>What to run where the proof's format rules <see cref="Info"/> out.</summary>
        public TransformationInfo? Instead { get; init; }
    }

    /// <summary>One kind at work. Once it has ended only its ticks are kept, so a restore need not repeat it.</summary>
    private sealed class Runner(string name, TransformationRun started, Preserves preserves)
    {
        private TransformationRun? run = started;
        private long granted;

        public string Name => name;

        public Preserves Preserves => preserves;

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
