using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Generated formulas often have an obvious model, which the usual decisions can miss for a long time. So, as CaDiCaL
/// does, this gives all variables one value, from the first to the last or the other way round, and propagates. A
/// variable whose value fails at once gets the other. Each of the four tries costs about one propagation of the
/// formula.
/// </summary>
internal sealed class LuckyPhases(ClauseDatabase database, Phases phases) : ITechnique
{
    private const int Tries = 4;

    private readonly Trail trail = database.Trail;
    private int tried;
    private int step;

    /// <summary>
    /// If it finds a model, it makes that the saved phases, so that the search walks straight into it.
    /// </summary>
    public IEnumerable<Pause> Run(long limit)
    {
        while (tried < Tries && step < trail.VariableCount)
        {
            var literal = Lit.Of(tried < 2 ? step : trail.VariableCount - 1 - step, tried % 2 == 0);
            var isLucky = !trail.IsFree(literal.Variable) || Holds(literal) || Holds(~literal);
            step++;
            if (++database.Ticks >= limit || !isLucky)
            {
                (tried, step) = (tried + 1, 0);
                trail.Backtrack(0);
            }

            if (database.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }

        phases.Save(trail.Above(0));
        trail.Backtrack(0);
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(ref tried);
        state.Serialize(ref step);
    }

    private bool Holds(Lit decision)
    {
        trail.Decide(decision);
        if (database.Propagator.Propagate())
        {
            return true;
        }

        trail.Backtrack(trail.Level - 1);
        return false;
    }
}
