using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Analysis;

/// <param name="Frozen">The literals that all solutions share.</param>
/// <param name="Liquid">The variables that take both values.</param>
/// <param name="Undecided">How many variables a limit has left in neither list.</param>
/// <param name="FrozenShare">
/// c(F) of Hertli, Moser and Scheder, or a lower bound on it while some are undecided.
/// </param>
internal sealed record BackboneReport(int[] Frozen, int[] Liquid, int Undecided, double FrozenShare);

/// <summary>
/// Sorts the variables into frozen and liquid, by asking for a solution that differs from the first in each.
/// </summary>
internal sealed class BackboneAnalysis : AnalysisEngine
{
    private readonly List<Lit> frozen = [];
    private readonly bool[] isLiquid;
    private int next;

    public BackboneAnalysis(SearchContext context)
        : base(context)
    {
        isLiquid = [.. Enumerable.Range(0, Variables).Select(variable =>
            Clauses.ClausesWith(Lit.Of(variable, true)).IsEmpty
                && Clauses.ClausesWith(Lit.Of(variable, false)).IsEmpty)];
    }

    public override SearchProgress Progress => new() { Explored = (double)next / Math.Max(1, Variables) };

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        if (next < Variables && (isLiquid[next] || TryDecide(Lit.Of(next, Solution[next]))))
        {
            next++;
        }

        return next == Variables;
    }

    protected override object? Findings()
    {
        int[] liquid = [.. Enumerable.Range(1, Variables).Where(name => isLiquid[name - 1])];
        var share = Variables == 0 ? 1 : (double)frozen.Count / Variables;
        return Verdict == Verdict.Satisfiable
            ? new BackboneReport(
                ToDimacs(CollectionsMarshal.AsSpan(frozen)), liquid, Variables - frozen.Count - liquid.Length, share)
            : null;
    }

    protected override void SerializeWork(StateStream state)
    {
        state.Serialize(frozen);
        state.Serialize(isLiquid.AsSpan());
        state.Serialize(ref next);
    }

    private bool TryDecide(Lit literal)
    {
        // The frozen literals hold anyway, and assuming them shortens the search.
        if (!TryFind([.. frozen, ~literal], out var other))
        {
            return false;
        }

        if (other is null)
        {
            frozen.Add(literal);
        }

        for (var variable = 0; variable < other?.Length; variable++)
        {
            isLiquid[variable] |= other[variable] != Solution[variable];
        }

        return true;
    }
}
