using Ppsz.Core.Algorithms.Parts;
using Ppsz.Core.Formulas;
using Ppsz.Core.Heuristics;

namespace Ppsz.Core.Analysis;

/// <summary>Answers an analysis's questions for a solution with some literals.</summary>
internal sealed class ModelSearch(ClauseSet clauses, Meter meter)
{
    private readonly Backtracker search = new(clauses, meter);

    /// <summary>Works for some milliseconds. False means that it has paused: ask the same again to go on.</summary>
    /// <param name="assumed">Literals that must be true.</param>
    /// <param name="model">A solution, or null if there is none.</param>
    public bool TryFind(ReadOnlySpan<Lit> assumed, out bool[]? model)
    {
        var end = search.Explore([], assumed, onSolution: () => false);
        model = end == Exploration.Stopped ? search.Assignment.ToModel() : null;
        return end != Exploration.Paused;
    }

    public void Keep(Archive archive) => archive.Keep(search.Path);
}
