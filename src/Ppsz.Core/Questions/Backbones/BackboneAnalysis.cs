using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <param name="Frozen">The literals that all solutions share.</param>
/// <param name="Liquid">The variables that take both values.</param>
/// <param name="Undecided">How many variables a limit has left in neither list.</param>
/// <param name="FrozenShare">
/// c(F) of Hertli, Moser and Scheder, or a lower bound on it while some are undecided.
/// </param>
internal sealed record BackboneReport(int[] Frozen, int[] Liquid, int Undecided, double FrozenShare);

/// <summary>
/// Sorts the variables into frozen and liquid, by asking for a solution that differs from the first in each (Janota,
/// Lynce and Marques-Silva, 2015). Most need no question of their own, because every solution shows many to be liquid.
/// </summary>
internal sealed class BackboneAnalysis(SearchContext context) : AnalysisEngine(context)
{
    private readonly List<Lit> frozen = [];
    private readonly bool[] isLiquid = new bool[context.Clauses.VariableCount];
    private int next;

    public override SearchProgress Progress => new() { Explored = (double)next / Math.Max(1, Variables) };

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            if (FindsNoSolution())
            {
                return true;
            }

            if (Verdict == Verdict.Satisfiable)
            {
                NoteLiquid(Solution);
            }

            return false;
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
        if (!TryFind([~literal], out var other))
        {
            return false;
        }

        if (other is null)
        {
            frozen.Add(literal);
            Search.Require(literal);
        }
        else
        {
            NoteLiquid(other);
        }

        return true;
    }

    /// <summary>
    /// A variable is liquid if its value differs from the first solution's, or if no clause depends on it alone. While
    /// solutions are easy to find, the next is steered to differ in all the variables that are still undecided.
    /// </summary>
    private void NoteLiquid(bool[] values)
    {
        Meter.Ticks += (2L * Clauses.LiteralCount) + Variables;
        var isNeeded = new bool[Variables];
        for (var clause = 0; clause < Clauses.ClauseCount; clause++)
        {
            var (supports, last) = (0, 0);
            foreach (var literal in Clauses[clause])
            {
                if (values[literal.Variable] == literal.Value)
                {
                    (supports, last) = (supports + 1, literal.Variable);
                }
            }

            isNeeded[last] |= supports == 1;
        }

        for (var variable = next; variable < Variables; variable++)
        {
            isLiquid[variable] |= !isNeeded[variable] || values[variable] != Solution[variable];
            if (!isLiquid[variable] && Search.WasEasy)
            {
                Search.Prefer(Lit.Of(variable, !Solution[variable]));
            }
        }
    }
}
