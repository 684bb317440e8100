using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Generated formulas often have an obvious model, which the usual decisions can miss for a long time. So, as CaDiCaL
/// does, this gives all variables one value, from the first to the last or the other way round, and propagates. A
/// variable whose value fails at once gets the other. Each of the four tries costs about one propagation of the
/// formula.
/// </summary>
internal static class LuckyPhases
{
    /// <summary>
    /// If it finds a model, it makes that the saved phases, so that the search walks straight into it.
    /// </summary>
    public static IEnumerable<Pause> Run(ClauseDatabase database, Phases phases)
    {
        var trail = database.Trail;
        var limit = database.Ticks + (200L * (database.Arena.End + database.VariableCount));
        for (var attempt = 0; attempt < 4; attempt++)
        {
            var isLucky = true;
            for (var step = 0; isLucky && step < trail.VariableCount; step++)
            {
                var literal = Lit.Of(attempt < 2 ? step : trail.VariableCount - 1 - step, attempt % 2 == 0);
                isLucky = !trail.IsFree(literal.Variable) || Holds(database, literal) || Holds(database, ~literal);
                isLucky &= ++database.Ticks < limit;
                if (database.MustPause)
                {
                    yield return default;
                }
            }

            phases.Save(isLucky ? trail.Above(0) : []);
            trail.Backtrack(0);
            if (isLucky)
            {
                yield break;
            }
        }
    }

    private static bool Holds(ClauseDatabase database, Lit decision)
    {
        database.Trail.Decide(decision);
        if (database.Propagator.Propagate())
        {
            return true;
        }

        database.Trail.Backtrack(database.Trail.Level - 1);
        return false;
    }
}
