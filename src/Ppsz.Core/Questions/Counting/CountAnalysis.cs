using System.Globalization;
using System.Numerics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <param name="Count">In decimal digits, as text, because readers of JSON round large numbers.</param>
/// <param name="LowerBound">Whether the count was cut short, so that there may be more solutions.</param>
/// <param name="Log2">The binary logarithm of a count that is not 0.</param>
internal sealed record CountReport(string Count, bool LowerBound, double? Log2)
{
    /// <summary>The variables that tell solutions apart, unless all do.</summary>
    public int[]? Projection { get; init; }

    /// <summary>How many solutions were listed, if a list was asked for.</summary>
    public long? Listed { get; init; }

    /// <summary>True if they were too many for <see cref="Solutions"/>, which then has only the first.</summary>
    public bool? Truncated { get; init; }

    public int[][]? Solutions { get; init; }

    public static CountReport Of(BigInteger count, bool lowerBound) =>
        new(count.ToString(CultureInfo.InvariantCulture), lowerBound, count.IsZero ? null : Log2Of(count));

    /// <summary>Exact for a power of two.</summary>
    public static double Log2Of(BigInteger count)
    {
        var shift = (int)Math.Max(0, count.GetBitLength() - 64);
        return shift + Math.Log2((double)(count >> shift));
    }
}

/// <summary>Counts the solutions.</summary>
internal sealed class CountAnalysis : AnalysisEngine
{
    private readonly ModelCounter counter;

    public CountAnalysis(SearchContext context)
        : base(context)
    {
        var shown = Projection.Of(context);
        var isProjected = shown is null ? null : new bool[Variables];
        Array.ForEach(shown ?? [], name => isProjected![name - 1] = true);
        counter = new ModelCounter(Clauses, isProjected, Meter, CacheBytes);
    }

    public override IReadOnlyList<string>? Warnings => Projection.Warnings(Context, isUsed: true);

    public override SearchProgress Progress => new() { Explored = IsDone ? 1 : counter.Explored };

    // A solver is far quicker than the counter to show that there is nothing to count.
    protected override bool Advance() => Verdict == Verdict.Unknown ? FindsNoSolution() : counter.Advance(Cancellation);

    protected override object Findings() =>
        CountReport.Of(AtLeast(counter.Count), lowerBound: !IsDone) with { Projection = Projection.Of(Context) };

    protected override void SerializeWork(StateStream state) => counter.Serialize(state);
}
