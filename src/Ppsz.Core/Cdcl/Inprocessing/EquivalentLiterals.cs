using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Literals on a cycle of binary implications are equivalent, so one of them can stand for all. The cycles are the
/// strongly connected components of the implication graph, found by Tarjan's algorithm in linear time.
/// </summary>
internal sealed class EquivalentLiterals(WorkingFormula formula, LiteralMarks marks)
{
    private const int Finished = int.MaxValue;

    // Zero for a literal not yet reached; then the lowest visiting number that it is known to reach.
    private readonly int[] lowest = new int[2 * formula.VariableCount];
    private readonly Stack<(Lit Literal, int Number, int Place)> path = [];
    private readonly List<Lit> open = [];
    private readonly List<Lit> rewritten = [];
    private readonly List<Lit> replaced = [];
    private readonly Dictionary<Lit, Lit> representatives = [];
    private int visits;

    /// <summary>Needs a formula without pending units, and may leave some.</summary>
    public IEnumerable<Pause> Run() => FindComponents().Concat(Substitute());

    private IEnumerable<Pause> FindComponents()
    {
        Array.Clear(lowest);
        representatives.Clear();
        replaced.Clear();
        visits = 0;
        for (var clause = 0; clause < formula.Store.End; clause = formula.Store.After(clause))
        {
            if (formula.Store[clause] is [var start, _] && !formula.Store.IsRemoved(clause) && lowest[start.Code] == 0)
            {
                for (Enter(start); path.Count > 0; Step())
                {
                    if (formula.EndPiece())
                    {
                        yield return default;
                    }
                }
            }

            if (formula.EndPiece())
            {
                yield return default;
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
    /// Follows one edge of the literal at the end of the path, or leaves the literal if it has no more.
    /// </summary>
    private void Step()
    {
        formula.Ticks += WorkingFormula.VisitCost;
        var (literal, number, place) = path.Pop();
        var clauses = formula.ListOf(~literal);
        if (place == clauses.Length)
        {
            if (lowest[literal.Code] == number)
            {
                CloseComponent(literal);
            }

            return;
        }

        if (formula.Store[clauses[place]] is [var first, var second] && !formula.Store.IsRemoved(clauses[place]))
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

        path.Push((literal, number, place + 1));
    }

    private void CloseComponent(Lit root)
    {
        var start = open.LastIndexOf(root);
        var isMirror = lowest[(~root).Code] == Finished;
        foreach (var member in CollectionsMarshal.AsSpan(open)[start..])
        {
            lowest[member.Code] = Finished;
            if (member == ~root)
            {
                formula.Derive(member);
                formula.Derive(root);
            }
            else if (member != root && !isMirror)
            {
                (representatives[member], representatives[~member]) = (root, ~root);
                replaced.Add(member);
            }
        }

        CollectionsMarshal.SetCount(open, start);
    }

    /// <summary>The old clauses go only when all new ones stand, since the proof of each needs the cycles.</summary>
    private IEnumerable<Pause> Substitute()
    {
        if (replaced.Count == 0 || formula.IsRefuted)
        {
            yield break;
        }

        for (int clause = 0, end = formula.Store.End; clause < end; clause = formula.Store.After(clause))
        {
            if (!formula.Store.IsRemoved(clause))
            {
                Rewrite(formula.Store[clause]);
            }

            if (formula.EndPiece())
            {
                yield return default;
            }
        }

        foreach (var literal in replaced)
        {
            formula.Reconstruction.Push(literal, ~representatives[literal]);
            formula.Reconstruction.Push(~literal);
            foreach (var pause in formula.RemoveClausesWith(literal).Concat(formula.RemoveClausesWith(~literal)))
            {
                yield return pause;
            }
        }
    }

    private void Rewrite(ReadOnlySpan<Lit> clause)
    {
        formula.Ticks += WorkingFormula.VisitCost * clause.Length;
        marks.Reset();
        rewritten.Clear();
        foreach (var literal in clause)
        {
            var image = representatives.TryGetValue(literal, out var representative) ? representative : literal;
            if (marks.Has(~image))
            {
                return;
            }

            if (!marks.Has(image))
            {
                marks.Add(image);
                rewritten.Add(image);
            }
        }

        if (!clause.SequenceEqual(CollectionsMarshal.AsSpan(rewritten)))
        {
            formula.Derive(CollectionsMarshal.AsSpan(rewritten));
        }
    }
}
