using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Questions;

/// <summary>
/// Subsumption, and bounded variable elimination where it keeps the count. Eliminating a variable quantifies it
/// existentially, which is what a projection does anyway. A projected variable can go too if a gate defines it by other
/// projected ones, since it then never tells two solutions apart (Lagniez, Lonca and Marquis, 2016).
/// </summary>
/// <remarks>
/// It cannot be an <see cref="EliminationPass"/>, which lets variables wait in order of their cost and replaces
/// equivalent literals: either could take a definition or a projected variable away unseen.
/// </remarks>
internal sealed class CountElimination(Rewriting rewriting, bool[] isProjected, bool keepsVariables)
{
    // Each elimination joins the variable's neighbours, so a defined variable with many is a useful separator.
    private const int MostNeighbours = 6;
    private const int MostClauses = 40;

    private readonly Occurrences formula = rewriting.Formula;
    private readonly Subsumption subsumption = new(rewriting.Formula);
    private readonly Definitions definitions = new(rewriting.Formula);
    private readonly NumberQueue touched = new(rewriting.Formula.VariableCount);
    private readonly List<int> neighbours = [];

    private readonly VariableElimination elimination =
        new(rewriting.Formula, rewriting.Reconstruction, new EliminationLimits(Growth: 8));

    /// <summary>Works until there is nothing more to find or the ticks have reached the limit.</summary>
    public IEnumerable<Pause> Run(long limit)
    {
        (formula.Touched, formula.Fresh) = (touched, 0);
        for (var variable = 0; variable < formula.VariableCount && !keepsVariables; variable++)
        {
            touched.Add(variable);
        }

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
                TryToEliminate(variable);
            }
            else if (!elimination.Relax())
            {
                break;
            }

            if (formula.MustPause)
            {
                yield return default;
            }
        }

        formula.Touched = null;
    }

    private void TryToEliminate(int variable)
    {
        formula.Ticks += formula.VisitCost;
        if (!keepsVariables && (!isProjected[variable] || IsDefined(Lit.Of(variable, true))))
        {
            // No variable waits in the schedule, where another elimination could take its definition away.
            elimination.Schedule(variable);
            elimination.TryNext();
        }
    }

    /// <summary>Whether a gate over projected variables defines it, and it has few neighbours.</summary>
    private bool IsDefined(Lit output)
    {
        neighbours.Clear();
        return formula.CountOf(output.Variable) <= MostClauses && definitions.Find(output)
            && HasFitNeighbours(output) && HasFitNeighbours(~output);
    }

    private bool HasFitNeighbours(Lit output)
    {
        foreach (var clause in formula.ClausesWith(output))
        {
            var isInGate = definitions.Has(clause);
            foreach (var literal in formula.Arena[clause])
            {
                formula.Ticks += 4;
                if (literal != output && !neighbours.Contains(literal.Variable))
                {
                    neighbours.Add(literal.Variable);
                }

                if (neighbours.Count > MostNeighbours || (isInGate && !isProjected[literal.Variable]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
