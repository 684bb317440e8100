using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// Repeats a randomized algorithm until a try succeeds. Failed tries prove nothing, so it answers unsatisfiable only
/// when the formula has an empty clause or resolution derives one. The tries are dealt to a fixed number of streams
/// with seeds of their own, which any threads may run.
/// </summary>
internal sealed class TrialEngine : IEngine
{
    private const int MostStreams = 8;

    // Beyond this size a single try is long, and starting several at once would only delay the first.
    private const int MostLiteralsForStreams = 1 << 14;

    private const string CapWarning =
        "Resolution stopped at its cap, so the proven bound does not hold. Raise resolvents, or lower tau.";

    private readonly SearchContext context;
    private readonly TrialStream[] streams;
    private bool isCapped;

    public TrialEngine(SearchContext context, Func<RandomizedAlgorithms, Func<ClauseSet, ITrials>> choose)
    {
        this.context = context;
        var seeds = SplitMix.For(context.Options.Seed ?? 0, context.Shard);

        // Under P∞ the first try succeeds if any can.
        var isOneEnough =
            context.Options.Heuristic == "complete" || context.Clauses.LiteralCount > MostLiteralsForStreams;
        streams = new TrialStream[isOneEnough ? 1 : MostStreams];
        foreach (ref var stream in streams.AsSpan())
        {
            var source = new TrialSource(new SplitMix(seeds.Next()));
            stream = new TrialStream(source, choose(new RandomizedAlgorithms(context, source))(context.Clauses));
        }
    }

    public long Ticks { get; private set; }

    public SearchProgress Progress => new() { Tries = streams.Sum(stream => stream.Trials.Tries) };

    public IReadOnlyList<string>? Warnings => isCapped ? [CapWarning] : null;

    public void Plan(List<ISlice> epoch, long ticks)
    {
        foreach (var stream in context.Clauses.HasEmptyClause ? [] : streams)
        {
            stream.Until = stream.Ticks + Math.Max(1, ticks / streams.Length);
            epoch.Add(stream);
        }
    }

    public Outcome? Commit()
    {
        Ticks = streams.Sum(stream => stream.Ticks);
        isCapped = streams.Any(stream => stream.Trials.IsCapped);
        var isRefuted = context.Clauses.HasEmptyClause || streams.Any(stream => stream.Trials.IsRefuted);
        return Array.Find(streams, stream => stream.Solution is not null)?.Solution is { } solution
            ? new Outcome.Satisfiable(solution, new FoundBy(context.Algorithm))
            : isRefuted ? new Outcome.Unsatisfiable(new FoundBy(context.Algorithm)) : null;
    }

    public void Serialize(StateStream state)
    {
        Array.ForEach(streams, stream => stream.Serialize(state));
        (Ticks, isCapped) = (state.Exchange(Ticks), state.Exchange(isCapped));
    }

    private sealed class TrialStream(TrialSource source, ITrials trials) : ISlice
    {
        public ITrials Trials => trials;

        public long Ticks => source.Meter.Ticks;

        [field: NotSaved]
        public long Until { get; set; }

        [field: NotSaved]
        public bool[]? Solution { get; private set; }

        public void Run(int thread, CancellationToken cancellation)
        {
            while (Solution is null && !trials.IsRefuted && Ticks < Until)
            {
                cancellation.ThrowIfCancellationRequested();
                source.Meter.Ticks++;
                Solution = trials.Step();
            }
        }

        // Loading the trials adds ticks to the meter, so the meter is loaded after them.
        public void Serialize(StateStream state)
        {
            trials.Serialize(state);
            state.Serialize(ref source.Random);
            state.Serialize(ref source.Meter.Ticks);
        }
    }
}
