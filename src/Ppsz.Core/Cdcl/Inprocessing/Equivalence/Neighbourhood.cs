using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// The clauses near a variable, found breadth first. They make a small formula of their own, whose variables are
/// numbered in the order in which they were reached.
/// </summary>
internal sealed class Neighbourhood(Occurrences formula, int depth, int mostVariables)
{
    public const int WidestClause = 32;
    private const int ClausesPerVariable = 4;

    // For each variable of the formula, one more than its number here, or 0.
    private readonly int[] numbers = new int[formula.VariableCount];
    private readonly List<int> variables = [];
    private readonly HashSet<int> taken = [];

    public int VariableCount => variables.Count;

    /// <summary>The clauses, over the numbers here. Each is followed by <see cref="End"/>.</summary>
    public List<Lit> Literals { get; } = [];

    public static Lit End => new(-1);

    /// <summary>The formula's literal for one here.</summary>
    public Lit Outer(Lit literal) => Lit.Of(variables[literal.Variable], literal.Value);

    public void CollectAround(int centre)
    {
        variables.ForEach(variable => numbers[variable] = 0);
        variables.Clear();
        taken.Clear();
        Literals.Clear();
        NumberOf(centre);
        for (int next = 0, layerEnd = 1, layer = 0; next < variables.Count && layer < depth;)
        {
            if (!TakeClausesWith(Lit.Of(variables[next], true)) || !TakeClausesWith(Lit.Of(variables[next], false)))
            {
                return;
            }

            (layerEnd, layer) = ++next == layerEnd ? (variables.Count, layer + 1) : (layerEnd, layer);
        }
    }

    /// <summary>Returns false once the neighbourhood is full.</summary>
    private bool TakeClausesWith(Lit literal)
    {
        foreach (var clause in formula.ClausesWith(literal))
        {
            formula.Ticks += 2 * formula.VisitCost;
            if (variables.Count >= mostVariables || taken.Count >= ClausesPerVariable * mostVariables)
            {
                return false;
            }

            if (formula.Arena.SizeOf(clause) <= WidestClause && taken.Add(clause))
            {
                foreach (var other in formula.Arena[clause])
                {
                    Literals.Add(Lit.Of(NumberOf(other.Variable), other.Value));
                }

                Literals.Add(End);
            }
        }

        return true;
    }

    private int NumberOf(int variable)
    {
        if (numbers[variable] == 0)
        {
            variables.Add(variable);
            numbers[variable] = variables.Count;
        }

        return numbers[variable] - 1;
    }
}
