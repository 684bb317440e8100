using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Finds equivalent literals: those on a cycle of binary implications. The cycles are the strongly connected components
/// of the implication graph (Aspvall, Plass and Tarjan, 1979). The cost is one visit of each occurrence of a literal.
/// </summary>
internal sealed class ImplicationCycles(Occurrences formula, Equivalences equivalences)
{
    private const int Finished = int.MaxValue;

    // Zero for a literal not yet reached; then the lowest visiting number that it is known to reach.
    private int[] lowest = [];
    private readonly Stack<(Lit Literal, int Number, int Place)> path = [];
    private readonly List<Lit> open = [];
    private int visits;

    /// <summary>Finds the cycles and substitutes their literals.</summary>
    public IEnumerable<Pause> Run() => FindComponents().Concat(equivalences.Substitute());

    private IEnumerable<Pause> FindComponents()
    {
        Debug.Assert(!formula.HasPendingUnits);
        equivalences.Grow();
        Arrays.Reserve(ref lowest, 2 * formula.VariableCount);
        Array.Clear(lowest);
        visits = 0;
        for (var clause = 0; clause < formula.Arena.End; clause = formula.Arena.After(clause))
        {
            formula.Ticks += 4;
            if (formula.Arena[clause] is [var start, _] && !formula.Arena.IsRemoved(clause) && lowest[start.Code] == 0)
            {
                for (Enter(start); path.Count > 0; Step())
                {
                    if (formula.MustPause)
                    {
                        yield return default;
                    }
                }
            }
        }
    }

    private void Enter(Lit literal)
    {
        lowest[literal.Code] = ++visits;
        path.Push((literal, visits, 0));
        open.Add(literal);
    }

    /// <summary>
    /// Follows the edges of the literal at the end of the path up to one that leads to a new literal, or leaves the
    /// literal if it has no more.
    /// </summary>
    private void Step()
    {
        var (literal, number, place) = path.Pop();
        formula.Ticks += formula.VisitCost;
        for (var clauses = formula.ListOf(~literal); place < clauses.Length; place++)
        {
            formula.Ticks += formula.VisitCost / 2;
            if (formula.Arena[clauses[place]] is [var first, var second] && !formula.Arena.IsRemoved(clauses[place]))
            {
                var implied = first == ~literal ? second : first;
                if (lowest[implied.Code] == 0)
                {
                    // The edge is looked at again on the way back.
                    path.Push((literal, number, place));
                    Enter(implied);
                    return;
                }

                lowest[literal.Code] = Math.Min(lowest[literal.Code], lowest[implied.Code]);
            }
        }

        if (lowest[literal.Code] == number)
        {
            CloseComponent(literal);
        }
    }

    /// <summary>The negations of a component form a component too, and only the first of the two is merged.</summary>
    private void CloseComponent(Lit root)
    {
        var start = open.LastIndexOf(root);
        var members = CollectionsMarshal.AsSpan(open)[start..];
        if (members.Contains(~root))
        {
            formula.Derive(~root);
            formula.Derive(root);
        }

        var isMerged = lowest[(~root).Code] != Finished && !formula.Database.IsRefuted;
        foreach (var member in members)
        {
            lowest[member.Code] = Finished;
            if (isMerged && member != root)
            {
                equivalences.Merge(member, root);
            }
        }

        CollectionsMarshal.SetCount(open, start);
    }
}
