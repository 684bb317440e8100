using System.Diagnostics;
using System.Numerics;
using Ppsz.Core.Bounds;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <param name="Count">S, as in <see cref="CountReport"/>.</param>
/// <param name="LowerBound">Whether a limit cut the count short.</param>
/// <param name="Delta">log₂ S / n.</param>
/// <param name="Exponent">That of Liu's Theorem 1 for this δ.</param>
/// <param name="Base">2 to that power.</param>
/// <param name="Assignment">⌈log₂ S⌉ literals that leave one solution, the result's model.</param>
internal sealed record IsolationReport(
    string Count,
    bool LowerBound,
    double? Delta = null,
    double? Exponent = null,
    double? Base = null,
    int[]? Assignment = null);

/// <summary>
/// Liu's Algorithm 6. One pass over the variables is enough, since a frozen one stays frozen, and one count for each,
/// since the other value has the rest of the solutions.
/// </summary>
internal sealed class IsolationAnalysis : AnalysisEngine
{
    private readonly ModelCounter counter;

    // The values of the variables passed so far, and those among them that were liquid.
    private readonly List<Lit> passed = [];
    private readonly List<Lit> chosen = [];
    private BigInteger total;
    private BigInteger left;

    public IsolationAnalysis(SearchContext context)
        : base(context) => counter = new ModelCounter(Clauses, isProjected: null, Meter, CacheBytes);

    public override IReadOnlyList<string>? Warnings => Projection.Warnings(Context, isUsed: false);

    public override SearchProgress Progress => new() { Explored = total.IsZero ? counter.Explored : 1 };

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        if (!counter.Advance(Cancellation))
        {
            return false;
        }

        var count = counter.Count;
        if (total.IsZero)
        {
            total = left = count;
        }
        else
        {
            Pass(whenTrue: count, whenFalse: left - count);
        }

        if (passed.Count == Variables)
        {
            Found([.. passed.Select(literal => literal.Value)]);
            return true;
        }

        counter.Restart([.. passed, Lit.Of(passed.Count, true)]);
        return false;
    }

    protected override object Findings()
    {
        if (total.IsZero)
        {
            return new IsolationReport($"{AtLeast(counter.Count)}", LowerBound: !IsDone);
        }

        // Lines 5 to 7 fill the assignment up with literals of the one solution.
        Lit[] assignment = [.. chosen.Union(passed).Take((int)(total - 1).GetBitLength())];
        var delta = CountReport.Log2Of(total) / Math.Max(1, Variables);
        var exponent = Exponents.GeneralCase(Context.K, delta);
        return new IsolationReport(
            $"{total}", false, delta, exponent, Math.Pow(2, exponent), IsDone ? ToDimacs(assignment) : null);
    }

    protected override void SerializeWork(StateStream state)
    {
        counter.Serialize(state);
        state.Serialize(passed);
        state.Serialize(chosen);
        (total, left) = (state.Exchange(total), state.Exchange(left));
    }

    /// <summary>Lines 2 to 4: a liquid variable takes the value with fewer solutions.</summary>
    private void Pass(BigInteger whenTrue, BigInteger whenFalse)
    {
        Debug.Assert(whenTrue >= 0 && whenFalse >= 0 && whenTrue + whenFalse > 0);
        var isLiquid = !whenTrue.IsZero && !whenFalse.IsZero;
        var literal = Lit.Of(passed.Count, isLiquid ? whenTrue <= whenFalse : whenFalse.IsZero);
        left = literal.Value ? whenTrue : whenFalse;
        passed.Add(literal);
        if (isLiquid)
        {
            chosen.Add(literal);
        }
    }
}
