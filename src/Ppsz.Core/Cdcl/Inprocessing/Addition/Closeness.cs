using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// How closely other variables are tied to one: the number of paths of three steps between them, where a step joins two
/// variables of one clause (Haberlandt, Green and Heule, 2023). It does not depend on how the formula is numbered.
/// </summary>
internal sealed class Closeness(Occurrences formula)
{
    // Counting stops here, which leaves a rougher measure around a variable with very many neighbours.
    private const long MostTicks = 1 << 20;

    private readonly Dictionary<int, long> oneStep = [];
    private readonly Dictionary<int, long> threeSteps = [];
    private readonly List<int> reached = [];
    private readonly List<int> neighbours = [];
    private long[] twoSteps = [];

    public void MeasureFrom(int variable)
    {
        reached.ForEach(other => twoSteps[other] = 0);
        Arrays.Reserve(ref twoSteps, formula.VariableCount);
        reached.Clear();
        oneStep.Clear();
        threeSteps.Clear();
        var limit = formula.Ticks + MostTicks;
        List<int> firsts = [];
        foreach (var first in NeighboursOf(variable))
        {
            oneStep[first] = oneStep.GetValueOrDefault(first) + 1;
            if (oneStep[first] == 1)
            {
                firsts.Add(first);
            }
        }

        foreach (var first in firsts.TakeWhile(_ => formula.Ticks < limit))
        {
            var paths = oneStep[first];
            foreach (var second in NeighboursOf(first))
            {
                if (twoSteps[second] == 0)
                {
                    reached.Add(second);
                }

                twoSteps[second] += paths;
            }
        }
    }

    public long Of(int variable)
    {
        formula.Ticks += 4;
        if (!threeSteps.TryGetValue(variable, out var paths))
        {
            foreach (var neighbour in NeighboursOf(variable))
            {
                paths += twoSteps[neighbour];
            }

            threeSteps[variable] = paths;
        }

        return paths;
    }

    /// <summary>Each neighbour stands in the list once for each clause that it shares with the variable.</summary>
    private List<int> NeighboursOf(int variable)
    {
        neighbours.Clear();
        for (var code = 2 * variable; code < 2 * (variable + 1); code++)
        {
            foreach (var clause in formula.ClausesWith(new Lit(code)))
            {
                formula.Ticks += (formula.VisitCost / 2) + (2 * formula.Arena.SizeOf(clause));
                foreach (var literal in formula.Arena[clause])
                {
                    if (literal.Variable != variable)
                    {
                        neighbours.Add(literal.Variable);
                    }
                }
            }
        }

        return neighbours;
    }
}
