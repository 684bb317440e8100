using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Questions;

/// <summary>A simplified formula with the same count as the caller's, ready for the search. It never changes.</summary>
/// <param name="Clauses">The empty clause alone, or clauses of at least two literals.</param>
/// <param name="IsProjected">For each variable whether it counts.</param>
/// <param name="Priorities">For each variable, what its place in the tree decomposition adds to its score.</param>
/// <param name="Images">For each of the caller's variables, as in <see cref="VariableMap.ImageOf"/>.</param>
internal sealed record CountingFormula(ClauseSet Clauses, bool[] IsProjected, double[] Priorities, Lit[] Images)
{
    public Lit ImageOf(Lit literal) => literal.Value ? Images[literal.Variable] : ~Images[literal.Variable];

    /// <summary>Saves the formula and returns it, or returns the one that it loads.</summary>
    public static CountingFormula Exchange(StateStream state, CountingFormula? saved)
    {
        var builder = new ClauseSetBuilder();
        for (var clause = 0; clause < saved?.Clauses.ClauseCount; clause++)
        {
            builder.Add(saved.Clauses[clause]);
        }

        var (isProjected, priorities) = (saved?.IsProjected ?? [], saved?.Priorities ?? []);
        var images = saved?.Images ?? [];
        state.Serialize(builder.Literals);
        state.Serialize(builder.Starts);
        state.SerializeArray(ref isProjected);
        state.SerializeArray(ref priorities);
        state.SerializeArray(ref images);
        return saved ?? new(builder.Over(new int[isProjected.Length]), isProjected, priorities, images);
    }
}
