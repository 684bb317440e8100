using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Eliminates variables one by one, and after each lets unit propagation and subsumption catch up with what has
/// changed, since each of the three makes work for the others.
/// </summary>
internal sealed class EliminationPass(Rewriting rewriting, EliminationLimits limits) : ITechnique
{
    private readonly Occurrences formula = rewriting.Formula;
    private readonly Subsumption subsumption = new(rewriting.Formula);
    private readonly VariableElimination elimination = new(rewriting.Formula, rewriting.Reconstruction, limits);
    private readonly NumberQueue touched = new(rewriting.Formula.VariableCount);

    // The formula's changes when the queues began to be worked off, or −1 before the start.
    private long changes = -1;

    public int Eliminated => elimination.Eliminated;

    /// <summary>Works until there is little more to find or the ticks have reached the limit.</summary>
    public IEnumerable<Pause> Run(long limit) => Passes(limit).SelectMany(pass => pass);

    public void Serialize(StateStream state)
    {
        subsumption.Serialize(state);
        elimination.Serialize(state);
        touched.Serialize(state);
        state.Serialize(ref changes);
    }

    private IEnumerable<IEnumerable<Pause>> Passes(long limit)
    {
        formula.Touched = touched;
        if (changes < 0)
        {
            (changes, formula.Fresh) = (formula.Changes, 0);
            for (var variable = 0; variable < formula.VariableCount; variable++)
            {
                touched.Add(variable);
            }
        }

        do
        {
            yield return WorkOffQueues(limit);
            if (formula.Changes - changes > formula.ClauseCount / 50)
            {
                // So much has changed that there may be new cycles, and old clauses that subsume new ones.
                yield return rewriting.Cycles.Run();
                formula.Fresh = 0;
            }
            else if (!elimination.Relax())
            {
                break;
            }

            changes = formula.Changes;
        }
        while (formula.Ticks < limit);

        formula.Touched = null;
    }

    private IEnumerable<Pause> WorkOffQueues(long limit)
    {
        while (formula.Ticks < limit || formula.HasPendingUnits)
        {
            if (formula.HasPendingUnits || formula.IsCrowded)
            {
                foreach (var pause in formula.HasPendingUnits ? rewriting.Units.Run() : formula.Compact())
                {
                    yield return pause;
                }
            }
            else if (formula.Fresh < formula.Arena.End)
            {
                subsumption.TryNext();
            }
            else if (touched.TryTake(out var variable))
            {
                elimination.Schedule(variable);
            }
            else if (!elimination.TryNext())
            {
                yield break;
            }

            if (formula.MustPause)
            {
                yield return Pause.BetweenSteps;
            }
        }
    }
}
