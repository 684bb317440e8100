using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Lends look-aheads for one formula to the slices that are running. Only as many are made as run at the same time, and
/// since a look-ahead carries nothing over, it does not matter who gets which.
/// </summary>
/// <param name="context">Names the heuristic and τ.</param>
/// <param name="clauses">The formula.</param>
/// <param name="addsTau">Whether a variable that survives its probes is then tested for τ-implication.</param>
internal sealed class LookaheadPool(SearchContext context, ClauseSet clauses, bool addsTau = false)
{
    public const string Probe = "probe";
    public const string Unit = "unit";
    public const string Tau = "tau";

    public static readonly IReadOnlyList<string> Heuristics = [Probe, Unit, Tau];

    /// <summary>
    /// Beyond these, sweeping the whole formula for every sixteen leaves costs more than its better choices save.
    /// </summary>
    private const int MostDenseLiterals = 200_000;
    private const int MostDenseVariables = 4096;

    private readonly List<Loan> idle = [];

    public ClauseSet Clauses => clauses;

    /// <summary>The lead's random numbers, if there is a seed. They are the same in all shards.</summary>
    public SplitMix? LeadRandom => context.VarietySeed is { } seed ? SplitMix.For(seed, 1) : null;

    /// <summary>A slice shorter than this would spend much of its time on getting started.</summary>
    public long ShortestSlice => 16L * (clauses.VariableCount + 1);

    /// <summary>A slice this long is worth a thread of its own.</summary>
    public long FullSlice => Math.Min(64L * clauses.LiteralCount, 1 << 22) + ShortestSlice;

    public Loan Borrow(int thread, CancellationToken cancellation)
    {
        lock (idle)
        {
            if (idle.Count > 0)
            {
                // The one that this thread had last is still in its cache.
                var place = idle.Count - 1;
                while (place > 0 && idle[place].Thread != thread)
                {
                    place--;
                }

                var loan = idle[place];
                idle.RemoveAt(place);
                return loan with { Thread = thread };
            }
        }

        return new Loan(Make(cancellation), idle, thread);
    }

    private ILookahead Make(CancellationToken cancellation) => context.Options.Heuristic switch
    {
        Unit => new SparseLookahead(clauses, probes: false, null, cancellation),
        Tau => new SparseLookahead(clauses, probes: false, new TauImplication(clauses, context.Tau), cancellation),
        _ when addsTau =>
            new SparseLookahead(clauses, probes: true, new TauImplication(clauses, context.Tau), cancellation),
        _ when clauses.LiteralCount <= MostDenseLiterals && clauses.VariableCount <= MostDenseVariables =>
            new DenseLookahead(clauses, GuessModel.For(clauses)),
        _ => new SparseLookahead(clauses, probes: true, null, cancellation),
    };

    /// <summary>A look-ahead until it is disposed of.</summary>
    public readonly record struct Loan(ILookahead Lookahead, List<Loan> Idle, int Thread) : IDisposable
    {
        /// <summary>
        /// Expands an unfinished tree for about so many ticks, and returns a model if it meets one. It goes on for a
        /// while after replaying a long path, or else a large formula would spend all its slices on replays.
        /// </summary>
        public bool[]? Grow(SearchTree tree, long ticks, CancellationToken cancellation)
        {
            bool[]? model;
            do
            {
                cancellation.ThrowIfCancellationRequested();
                model = Lookahead.Expand(tree, cancellation);
            }
            while (model is null && !tree.IsFinished && Lookahead.Ticks < Math.Max(ticks, 3 * Lookahead.SetupTicks));

            return model;
        }

        public void Dispose()
        {
            lock (Idle)
            {
                Idle.Add(this);
            }
        }
    }
}
