using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Finds, in linear time and without a search, assumptions that can have played no part in a refutation. After unit
/// propagation, the conflict lies in the clauses that are left open, less those that a pure literal satisfies. Only an
/// assumption that helped to make a literal of those clauses false can matter.
/// </summary>
internal static class AssumptionFilter
{
    /// <summary>Returns the places, counted from 0, of the assumptions that may matter.</summary>
    /// <param name="clauses">A formula without a model.</param>
    /// <param name="assumptions">So many unit clauses at its end are the assumptions.</param>
    /// <param name="meter">Gets the work.</param>
    public static int[] Run(ClauseSet clauses, int assumptions, Meter meter)
    {
        var assignment = new PartialAssignment(clauses, meter);
        assignment.RecordUsedClauses();
        var isConsistent = true;
        for (var clause = 0; clause < clauses.ClauseCount && isConsistent; clause++)
        {
            var before = assignment.Count;
            isConsistent = assignment.PropagateClause(clause) && assignment.PropagateFrom(before);
        }

        // The used clauses are the reasons of the trail's literals in their order, and then the conflict.
        var reasons = assignment.UsedClauses;
        var matters = new bool[clauses.VariableCount];
        var (firstAssumed, places) = (clauses.ClauseCount - assumptions, new List<int>());
        foreach (var clause in isConsistent ? OpenClauses(clauses, assignment) : [reasons[^1]])
        {
            Use(clause);
        }

        for (var place = assignment.Count - 1; place >= 0; place--)
        {
            if (matters[assignment.Trail[place].Variable])
            {
                Use(reasons[place]);
            }
        }

        meter.Ticks += 6L * clauses.LiteralCount;
        return [.. places.Order()];

        void Use(int clause)
        {
            if (clause >= firstAssumed)
            {
                places.Add(clause - firstAssumed);
            }

            foreach (var literal in clauses[clause])
            {
                matters[literal.Variable] = true;
            }
        }
    }

    private static IEnumerable<int> OpenClauses(ClauseSet clauses, PartialAssignment assignment)
    {
        var isOpen = new bool[clauses.ClauseCount];
        var occurrences = new int[2 * clauses.VariableCount];
        for (var clause = 0; clause < isOpen.Length; clause++)
        {
            isOpen[clause] = assignment.FreeIn(clause) >= 0;
            foreach (var literal in isOpen[clause] ? clauses[clause] : [])
            {
                occurrences[literal.Code]++;
            }
        }

        var gone = new Stack<Lit>(
            Enumerable.Range(0, occurrences.Length).Where(code => occurrences[code] == 0)
                .Select(code => new Lit(code)));
        while (gone.TryPop(out var absent))
        {
            foreach (var clause in assignment.IsFree(absent.Variable) ? clauses.ClausesWith(~absent) : [])
            {
                foreach (var literal in isOpen[clause] ? clauses[clause] : [])
                {
                    if (--occurrences[literal.Code] == 0)
                    {
                        gone.Push(literal);
                    }
                }

                isOpen[clause] = false;
            }
        }

        return Enumerable.Range(0, isOpen.Length).Where(clause => isOpen[clause]);
    }
}
