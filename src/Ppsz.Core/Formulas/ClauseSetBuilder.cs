namespace Ppsz.Core.Formulas;

/// <summary>Collects the clauses of a derived formula.</summary>
internal sealed class ClauseSetBuilder
{
    public List<Lit> Literals { get; } = [];

    public List<int> Starts { get; } = [0];

    public void Add(params ReadOnlySpan<Lit> clause)
    {
        Literals.AddRange(clause);
        Starts.Add(Literals.Count);
    }

    /// <summary>The formula over all the variables that <paramref name="names"/> names.</summary>
    public ClauseSet Over(int[] names, CancellationToken cancellation = default) =>
        new(names, [.. Literals], [.. Starts], cancellation);

    /// <summary>The formula over the variables that occur in it, each named by the number that it had here.</summary>
    public ClauseSet Renumbered(int variables) =>
        ClauseSet.Renumbered([.. Enumerable.Range(0, variables)], [.. Literals], [.. Starts]);
}
