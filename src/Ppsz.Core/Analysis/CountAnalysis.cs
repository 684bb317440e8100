using System.Globalization;
using System.Numerics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers.Implications;
using Ppsz.Core.Search;

namespace Ppsz.Core.Analysis;

/// <param name="Count">In decimal digits, as text, because readers of JSON round large numbers.</param>
/// <param name="LowerBound">Whether the count was cut short, so that there may be more solutions.</param>
/// <param name="Log2">The binary logarithm of a count that is not 0.</param>
/// <param name="Solutions">The first solutions, if a list was asked for.</param>
internal sealed record CountReport(string Count, bool LowerBound, double? Log2, int[][]? Solutions = null)
{
    public static CountReport Of(BigInteger count, bool lowerBound) =>
        new(count.ToString(CultureInfo.InvariantCulture), lowerBound, count.IsZero ? null : Log2Of(count));

    /// <summary>Exact for a power of two.</summary>
    public static double Log2Of(BigInteger count)
    {
        var shift = (int)Math.Max(0, count.GetBitLength() - 64);
        return shift + Math.Log2((double)(count >> shift));
    }
}

/// <summary>Counts the solutions, or lists some and stops when it meets one more.</summary>
internal sealed class CountAnalysis : AnalysisEngine
{
    private const int DefaultListed = 100;
    private const int MostListedLiterals = 2_000_000;

    private readonly SolutionCounter counter;
    private readonly int listed;

    // The listed solutions, one after the other.
    private readonly List<bool> values = [];

    [NotSaved]
    private Exploration end;

    private int rows;

    public CountAnalysis(SearchContext context, int listed)
        : base(context) => (this.listed, counter) = (listed, new SolutionCounter(Clauses, Meter));

    public override SearchProgress Progress => new() { Explored = IsExact ? 1 : counter.Explored };

    private bool IsExact => end == Exploration.Closed || Verdict == Verdict.Unsatisfiable;

    public static int MostListed(Formula formula) => MostListedLiterals / Math.Max(1, formula.VariableCount);

    public static int Listed(SolveOptions options, Formula formula) =>
        options.Limit ?? Math.Min(DefaultListed, MostListed(formula));

    protected override bool Advance()
    {
        // A solver is far quicker than the counter to show that there is nothing to count.
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        end = counter.Advance([], Take);
        return end != Exploration.Paused;
    }

    protected override object Findings() => CountReport.Of(AtLeast(counter.Count), lowerBound: !IsExact) with
    {
        Solutions = listed == 0
            ? null
            : [.. Enumerable.Range(0, rows).Select(row => ToDimacs(values.GetRange(row * Variables, Variables)))],
    };

    protected override void SerializeWork(StateStream state)
    {
        counter.Serialize(state);
        state.Serialize(values);
        state.Serialize(ref rows);
    }

    private bool Take(PartialAssignment subcube)
    {
        // The free variables count up in binary.
        for (var member = 0; rows < listed && rows < counter.Count; member++, rows++)
        {
            Meter.Ticks += Variables;
            for (var (variable, digits) = (0, member); variable < Variables; variable++)
            {
                var isFree = subcube.IsFree(variable);
                values.Add(isFree ? digits % 2 == 1 : subcube.Values[2 * variable] > 0);
                digits >>= isFree ? 1 : 0;
            }
        }

        return listed == 0 || counter.Count <= listed;
    }
}
