using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Bounded variable addition (Manthey, Heule and Biere, 2012). If the formula has the clause (l ∨ R) for each of m
/// literals l and each of k rests R, a new variable x lets m clauses (x ∨ l) and k clauses (¬x ∨ R) do the work of
/// those m·k. That shrinks pairwise at-most-one constraints, and gives learned clauses a name for a whole group of
/// literals. A literal costs a search for the partners of each of its clauses.
/// </summary>
/// <param name="formula">The formula to rewrite.</param>
/// <param name="leastGain">It must save more clauses than this, or variable elimination would undo it.</param>
/// <param name="mostVariables">How many variables it may add.</param>
internal sealed class VariableAddition(Occurrences formula, int leastGain, int mostVariables) : ITechnique
{
    private const long TicksPerSavedClause = 2000;

    private readonly ClauseGrid grid = new(formula);
    private readonly PriorityQueue<Lit, long> schedule = new();

    [NotSaved]
    private readonly List<Lit> rest = [];

    // How many clauses there were at the start, once it has started.
    private int? clauses;

    public int Added { get; private set; }

    /// <summary>
    /// Tries the literals, the most frequent first, until the ticks reach the limit, which each saved clause puts off.
    /// </summary>
    public IEnumerable<Pause> Run(long limit)
    {
        Debug.Assert(!formula.HasPendingUnits);
        for (var code = 0; clauses is null && code < 2 * formula.VariableCount; code++)
        {
            Schedule(new Lit(code));
        }

        clauses ??= formula.ClauseCount;
        while (formula.Ticks - (TicksPerSavedClause * (clauses - formula.ClauseCount)) < limit
            && Added < mostVariables
            && schedule.TryDequeue(out var literal, out var priority))
        {
            formula.Ticks += 4 * formula.VisitCost;
            if (priority != PriorityOf(literal))
            {
                Schedule(literal);
            }
            else if (grid.TryToFind(literal, leastGain))
            {
                Factor(literal);
            }

            if (formula.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(schedule.UnorderedItems, item => schedule.Enqueue(item.Element, item.Priority));
        clauses = state.Exchange(clauses.GetValueOrDefault());
        Added = state.Exchange(Added);
    }

    private long PriorityOf(Lit literal) => ((long)-formula.CountOf(literal) << 32) | (uint)literal.Code;

    private void Schedule(Lit literal)
    {
        formula.Ticks += 4;
        if (formula.CountOf(literal) > 2)
        {
            schedule.Enqueue(literal, PriorityOf(literal));
        }
    }

    /// <summary>
    /// In the proof, each new clause is a resolution asymmetric tautology on its first literal: at first ¬x occurs
    /// nowhere, and afterwards every resolvent on x is one of the old clauses.
    /// </summary>
    private void Factor(Lit first)
    {
        var added = formula.AddVariable();
        foreach (var literal in grid.Literals)
        {
            formula.Derive(added, literal);
        }

        foreach (var clause in grid.ClausesOfFirst)
        {
            rest.Clear();
            rest.Add(~added);
            rest.AddRange(formula.Arena[clause]);
            rest.Remove(first);
            formula.Derive(CollectionsMarshal.AsSpan(rest));
        }

        foreach (var clause in grid.Clauses)
        {
            if (!formula.Arena.IsRemoved(clause))
            {
                formula.Remove(clause);
            }
        }

        Added++;
        Schedule(first);
        Schedule(added);
        Schedule(~added);
    }
}
