namespace Ppsz.Core.Cdcl;

/// <summary>
/// Eliminates variables one by one, and after each lets unit propagation and subsumption catch up with what has
/// changed, since each of the three makes work for the others.
/// </summary>
internal sealed class EliminationPass(Rewriting rewriting, EliminationLimits limits)
{
    private readonly Occurrences formula = rewriting.Formula;
    private readonly Subsumption subsumption = new(rewriting.Formula);
    private readonly VariableElimination elimination = new(rewriting.Formula, rewriting.Reconstruction, limits);
    private readonly NumberQueue touched = new(rewriting.Formula.VariableCount);

    public int Eliminated => elimination.Eliminated;

    /// <summary>Works until there is little more to find or the ticks have reached the limit.</summary>
    public IEnumerable<Pause> Run(long limit) => Passes(limit).SelectMany(pass => pass);

    private IEnumerable<IEnumerable<Pause>> Passes(long limit)
    {
        (formula.Touched, formula.Fresh) = (touched, 0);
        for (var variable = 0; variable < formula.VariableCount; variable++)
        {
            touched.Add(variable);
        }

        while (formula.Ticks < limit)
        {
            var changes = formula.Changes;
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
        }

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
                yield return default;
            }
        }
    }
}
