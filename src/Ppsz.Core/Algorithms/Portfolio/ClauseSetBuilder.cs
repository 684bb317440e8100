using Ppsz.Core.Formulas;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>Collects the clauses of a <see cref="ClauseSet"/>.</summary>
internal sealed class ClauseSetBuilder
{
    public List<Lit> Literals { get; } = [];

    public List<int> Starts { get; } = [0];

    public void Add(params ReadOnlySpan<Lit> clause)
    {
        Literals.AddRange(clause);
        Starts.Add(Literals.Count);
    }

    public ClauseSet Build(int[] names, CancellationToken cancellation = default) =>
        new(names, [.. Literals], [.. Starts], cancellation);
}
