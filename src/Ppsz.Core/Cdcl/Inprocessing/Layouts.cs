using System.Diagnostics;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Moves a database between its two layouts, in place. The search needs watches, and rewriting needs
/// <see cref="Occurrences"/>. Between them lies the plain form: all irredundant clauses in the arena, and no lists.
/// </summary>
internal static class Layouts
{
    /// <summary>Reads a formula into an empty database, in the plain form.</summary>
    public static IEnumerable<Pause> Load(ClauseDatabase database, ClauseSet formula)
    {
        database.AddVariables(database.Variables.AddExternal(formula.VariableCount), formula.VariableCount);
        database.Arena.Reserve(formula.LiteralCount + ((long)ClauseArena.HeaderWords * formula.ClauseCount));
        database.Ticks += 20L * formula.VariableCount;
        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            database.Ticks += 8 + formula[clause].Length;
            if (formula[clause].Length < 2)
            {
                database.Adopt(formula[clause], default);
            }
            else
            {
                database.Arena.Add(formula[clause], default);
            }

            if (database.MustPause)
            {
                yield return default;
            }
        }
    }

    /// <summary>Goes from watches to the plain form. The learned clauses wait until the search goes on.</summary>
    public static IEnumerable<Pause> Unwatch(ClauseDatabase database)
    {
        Debug.Assert(database.Trail.Level == 0 && database.Waiting.IsEmpty);
        database.SetLearnedAside();
        var (arena, end) = (database.Arena, database.Arena.End);
        arena.End = database.SettledEnd;
        for (int clause = database.SettledEnd, next; clause < end; clause = next)
        {
            next = arena.After(clause);
            if (!arena.IsRemoved(clause))
            {
                arena.Add(arena[clause], arena.HeaderOf(clause));
            }
        }

        for (var code = 0; code < 2 * database.VariableCount; code++)
        {
            MoveBinaryClauses(database, new Lit(code));
            if (database.MustPause)
            {
                yield return default;
            }
        }
    }

    /// <summary>
    /// Drops the variables that are fixed or in no clause, and numbers the rest anew. It leaves the plain form.
    /// </summary>
    /// <param name="formula">A formula without pending units.</param>
    /// <param name="renumbered">Is told the new number of each old variable, or −1.</param>
    public static IEnumerable<Pause> Renumber(Occurrences formula, Action<int[]>? renumbered = null)
    {
        Debug.Assert(!formula.HasPendingUnits);
        var (database, variables, arena) = (formula.Database, formula.Database.Variables, formula.Arena);
        database.PublishRootUnits();
        foreach (var unit in database.Trail.RootUnits)
        {
            variables.Fix(unit);
        }

        for (var variable = 0; variable < formula.VariableCount; variable++)
        {
            if (formula.CountOf(variable) == 0 && variables.IsActive(variable) && !variables.IsFrozen(variable))
            {
                variables.Eliminate(variable);
            }
        }

        database.Ticks += 20L * formula.VariableCount;
        var numbers = variables.Renumber();
        database.ResetVariables();
        renumbered?.Invoke(numbers);
        for (var clause = 0; clause < arena.End; clause = arena.After(clause))
        {
            database.Ticks += 4 + (2 * arena.SizeOf(clause));
            foreach (ref var literal in arena.IsRemoved(clause) ? [] : arena[clause])
            {
                literal = Lit.Of(numbers[literal.Variable], literal.Value);
                Debug.Assert(literal.Code >= 0);
            }

            if (database.MustPause)
            {
                yield return default;
            }
        }
    }

    /// <summary>Goes from the plain form to watches. The binary clauses come first in each list.</summary>
    public static IEnumerable<Pause> Watch(ClauseDatabase database)
    {
        var (arena, end) = (database.Arena, database.Arena.End);
        var cost = 8 + (4 * CacheWeight.Of(end / 2));
        database.Lists.Reset(2 * database.VariableCount);
        return ForEachClause(database, end, cost, Expect)
            .Concat(Once(database.Lists.LayOut))
            .Concat(ForEachClause(database, end, cost, WatchIfBinary))
            .Concat(Once(() => (arena.End, database.Trail.Propagated) = (0, 0)))
            .Concat(ForEachClause(database, end, cost, WatchIfLonger))
            .Concat(Once(() => database.SettledEnd = arena.End));

        void Expect(int clause)
        {
            database.Lists.Expect(arena[clause][0].Code, Cdcl.Watch.Words);
            database.Lists.Expect(arena[clause][1].Code, Cdcl.Watch.Words);
        }

        void WatchIfBinary(int clause)
        {
            if (arena[clause] is [var first, var second])
            {
                database.Watches.Add(first, second, ClauseArena.Binary);
            }
        }

        void WatchIfLonger(int clause)
        {
            if (arena.SizeOf(clause) > 2)
            {
                var name = arena.Add(arena[clause], arena.HeaderOf(clause) with { SearchFrom = 2 });
                database.Watches.Add(arena[name][0], arena[name][1], name);
            }
        }
    }

    private static IEnumerable<Pause> ForEachClause(ClauseDatabase database, int end, int cost, Action<int> action)
    {
        for (int clause = 0, next; clause < end; clause = next)
        {
            next = database.Arena.After(clause);
            database.Ticks += cost;
            if (!database.Arena.IsRemoved(clause))
            {
                action(clause);
            }

            if (database.MustPause)
            {
                yield return default;
            }
        }
    }

    private static IEnumerable<Pause> Once(Action action)
    {
        action();
        yield break;
    }

    /// <summary>Copies each binary clause to the arena once, from the list of its lower literal.</summary>
    private static void MoveBinaryClauses(ClauseDatabase database, Lit literal)
    {
        database.Marks.Reset();
        database.Ticks += 8 + (6 * database.Watches[literal].Length);
        foreach (var watch in database.Watches[literal])
        {
            if (watch.IsBinary && literal.Code < watch.Blocker.Code && !database.Marks.Has(watch.Blocker))
            {
                database.Marks.Add(watch.Blocker);
                database.Arena.Add([literal, watch.Blocker], default);
            }
        }
    }
}
