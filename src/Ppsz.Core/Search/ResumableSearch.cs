using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Search;

/// <summary>
/// A search that the caller drives: advance it by some ticks, read its progress, save it, restore it. It moves in steps
/// that depend only on the formula and the options, so where it is interrupted does not change the result. Use it from
/// one thread at a time.
/// </summary>
public sealed class ResumableSearch : IDisposable
{
    // Steps start short, for easy formulas and small tick limits, and grow with the run to some tens of milliseconds.
    private const long ShortestStep = 1 << 10;
    private const long LongestStep = 1 << 25;

    // Below this share of the tree, its pace says nothing about the rest.
    private const double LeastExplored = 1e-6;

    private readonly SearchContext context;
    private readonly IEngine engine;
    private readonly WorkerThreads workers;

    [NotSaved]
    private readonly MemoryGauge? memory;

    [NotSaved]
    private readonly List<ISlice> epoch = [];

    [NotSaved]
    private byte[]? identity;

    private TreePace pace;

    [NotSaved]
    private SolveResult? end;

    [NotSaved]
    private Outcome.ShareClosed? share;

    // The limit that made a closed shard end before it had shrunk the failed assumptions.
    [NotSaved]
    private string? shareCutBy;

    internal ResumableSearch(SearchContext context, IEngine engine)
    {
        this.context = context;
        this.engine = engine;
        workers = new WorkerThreads(context.Setup.Threads);
        memory = context.Setup.MaxMemoryBytes is { } limit ? new MemoryGauge(context.Formula, limit) : null;
    }

    /// <summary>The work of all whole steps so far.</summary>
    [field: NotSaved]
    public long Ticks { get; private set; }

    /// <summary>
    /// The latest count of its memory under <see cref="SearchSetup.MaxMemoryBytes"/>, or 0 if there has been none since
    /// it was started or restored.
    /// </summary>
    public long MemoryBytes => memory?.Bytes ?? 0;

    /// <summary>Where the search stands.</summary>
    public SearchProgress Progress
    {
        get
        {
            var progress = engine.Progress with { Ticks = Ticks };
            return Adviser.Advise(progress with { EstimatedTicksLeft = TicksLeft(progress) }, context.Options);
        }
    }

    /// <summary>
    /// The answer, or <see cref="Stopped"/> at the tick limit. Null while the search can go on, and for a closed shard.
    /// </summary>
    public SolveResult? Result => end ?? (share is null && IsAtTickLimit ? Stopped(StopReason.TickLimit) : null);

    /// <summary>Whether there is nothing more to do under the present options.</summary>
    public bool IsFinished => end is not null || share is not null || IsAtTickLimit;

    /// <summary>
    /// Whether a cancellation cut a step short. <see cref="Save"/> then has to finish that step first.
    /// </summary>
    public bool IsMidStep => epoch.Count > 0;

    /// <summary>This search's part in <see cref="ShardMerge"/>.</summary>
    public ShardReport ShardReport =>
        new(Ticks, Result, share is not null, context.Shard == 0 ? share?.ClosingProof : null, share?.Division ?? 0)
        {
            Warnings = engine.Warnings,
            Interim = Interim,
            FailedAssumptions = share?.FailedAssumptions,
            Assumptions = share?.FailedAssumptions is null ? null : context.Options.Assumptions,
            Reason = shareCutBy,
            Explanation = share?.Explanation,
        };

    /// <summary>For a search that takes turns with other work, and so needs shorter steps.</summary>
    internal long StepLimit { get; init; } = LongestStep;

    private bool IsAtTickLimit => Ticks >= context.Options.TickLimit / context.ShardCount && Ticks > 0;

    private SolveResult? Interim => (end is null ? engine as IReporting : null) switch
    {
        { Refutation: { } refutation } => Answer(Verdict.Unsatisfiable, refutation.FoundBy),

        // A satisfiable verdict without a report would read as the answer that there is nothing to report.
        { Witness: { } witness } when Answer(witness) is { Analysis: not null } partial => partial,
        _ => null,
    };

    private byte[] Identity => identity ??= Checkpoint.Identify(context);

    /// <summary>
    /// Takes whole steps until at least <paramref name="ticks"/> more are done or the search is finished. Cancellation
    /// makes it return within a second, without throwing, and the search can go on afterwards.
    /// </summary>
    /// <exception cref="InvalidOperationException">The algorithm found a model that failed its check.</exception>
    public void Advance(long ticks, CancellationToken cancellation = default)
    {
        for (var start = Ticks; Ticks - start < ticks && !IsFinished && !cancellation.IsCancellationRequested;)
        {
            Step(cancellation);
        }
    }

    /// <summary>
    /// A checkpoint for <see cref="Solver.Restore"/>, or null if the search has ended. One that has only reached a
    /// limit can still be saved, and restored under a larger limit.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">The checkpoint would not fit in an array, at 2 GiB.</exception>
    public byte[]? Save() => CanBeSaved(CancellationToken.None) ? Checkpoint.Seal(Identity, Serialize) : null;

    /// <summary>
    /// Writes the same checkpoint to a stream, for <see cref="Solver.RestoreFrom"/>. It is never held whole, and may
    /// have any size. Returns false, with nothing written, if the search has ended.
    /// </summary>
    /// <exception cref="OperationCanceledException">What was written is of no use. The search can go on.</exception>
    public bool SaveTo(Stream checkpoint, CancellationToken cancellation = default)
    {
        var goesOn = CanBeSaved(cancellation);
        if (goesOn)
        {
            Checkpoint.Seal(Identity, checkpoint, Serialize, cancellation);
        }

        return goesOn;
    }

    /// <summary>
    /// The result for a host that stops the search now, for a <see cref="StopReason"/> of its own such as the time
    /// limit. It holds what has been found so far, and its verdict is unknown unless the search had one already
    /// and was working on a report or the failed assumptions. The search can still go on.
    /// </summary>
    public SolveResult Stopped(string reason) =>
        Interim?.StoppedBy(reason, Progress, context.Options)
        ?? WithReport(SolveResult.Unknown(reason, Progress, context.Options));

    /// <summary>
    /// For a host whose time is up. A shard that has closed its share, and has gone on only to shrink the failed
    /// assumptions, ends with those that it has and says so. Any other search stays as it is.
    /// </summary>
    public void FinishIfClosed()
    {
        if (IsMidStep && engine is IReporting { ClosedShare: not null })
        {
            Step(CancellationToken.None);
        }

        CutClosedShare(StopReason.TimeLimit);
    }

    /// <summary>Ends the helper threads.</summary>
    public void Dispose() => workers.Dispose();

    internal static long StepAfter(long ticks) => Math.Clamp(ticks / 4, ShortestStep, LongestStep);

    internal void Load(Stream checkpoint, CancellationToken cancellation)
    {
        Checkpoint.Open(Identity, checkpoint, Serialize, cancellation);
        if (IsAtTickLimit)
        {
            CutClosedShare(StopReason.TickLimit);
        }
    }

    private bool CanBeSaved(CancellationToken cancellation)
    {
        if (IsMidStep)
        {
            Step(cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        return end is null && (share is null || shareCutBy is not null);
    }

    private void CutClosedShare(string reason)
    {
        if (share is null && engine is IReporting { ClosedShare: { } closed })
        {
            (share, shareCutBy) = (closed, reason);
        }
    }

    internal void Serialize(StateStream state)
    {
        engine.Serialize(state);
        state.Serialize(ref pace);
        Ticks = engine.Ticks;

        // Loading repeats some work, whose lines the caller has already.
        context.Proof?.Clear();
    }

    /// <summary>
    /// Where learning or the walk does most of the work, the tree is not what will end the run, unless the learners
    /// close it by cubes. The engine then has an estimate of its own.
    /// </summary>
    private double? TicksLeft(SearchProgress progress) => progress.Explored switch
    {
        _ when share is not null => 0,
        _ when progress.EstimatedTicksLeft is { } forCubes => forCubes,
        >= LeastExplored and { } explored when pace.IsSteady(Ticks, explored)
            && progress.ShareOf("cdcl") + progress.ShareOf("walk") < 0.6 => pace.TicksLeft(Ticks, explored),
        _ => null,
    };

    internal void Step(CancellationToken cancellation)
    {
        if (!IsMidStep)
        {
            engine.Plan(epoch, Math.Min(StepAfter(Ticks), StepLimit));
        }

        workers.Run(epoch, cancellation);
        if (IsMidStep)
        {
            return;
        }

        var (ticksBefore, outcome) = (Ticks, engine.Commit());
        Ticks = engine.Ticks;
        if (outcome is null && pace.IsDue(Ticks))
        {
            pace.Note(Ticks, engine.Progress.Explored ?? 0);
        }

        if (context.Proof is { } log)
        {
            context.Setup.Proof?.Write(log.Text);
            log.Clear();
        }

        share = outcome as Outcome.ShareClosed;
        end = outcome switch
        {
            Outcome.Satisfiable found => Answer(found),
            Outcome.Unsatisfiable(var foundBy) => Answer(Verdict.Unsatisfiable, foundBy),
            Outcome.Answered(var (verdict, model, failed), var foundBy) =>
                Answer(verdict, foundBy) with { Model = model, FailedAssumptions = failed },
            Outcome.Analyzed => Stopped(StopReason.Analyzed),
            null when memory?.IsExceeded(engine, ticksBefore, Ticks) is true => Stopped(StopReason.MemoryLimit),
            _ => null,
        };
        if (IsAtTickLimit)
        {
            CutClosedShare(StopReason.TickLimit);
        }
    }

    private SolveResult Answer(Outcome.Satisfiable found) =>
        Answer(Verdict.Satisfiable, found.FoundBy) with { Model = Models.Checked(context, found.Values) };

    private SolveResult Answer(Verdict verdict, FoundBy foundBy) => WithReport(
        new() { Verdict = verdict, Assumptions = context.Options.Assumptions, Ticks = Ticks, FoundBy = foundBy });

    private SolveResult WithReport(SolveResult result) =>
        ((engine as IReporting)?.AddTo(result) ?? result) with { Warnings = engine.Warnings };
}
