using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms.Parts;

/// <summary>Collects the clauses of a derived formula.</summary>
internal sealed class ClauseSetBuilder
{
    private readonly List<Lit> literals = [];
    private readonly List<int> starts = [0];

    public void Add(ReadOnlySpan<Lit> clause)
    {
        literals.AddRange(clause);
        starts.Add(literals.Count);
    }

    /// <summary>The formula over all the variables that <paramref name="names"/> names.</summary>
    public ClauseSet Over(int[] names) => new(names, [.. literals], [.. starts]);

    /// <summary>The formula over the variables that occur in it, each named by the number that it had here.</summary>
    public ClauseSet Renumbered(int variables) => ClauseSet.Renumbered([.. Enumerable.Range(0, variables)], [.. literals], [.. starts]);
}
