using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>Every algorithm that can be run. A new one is its own file and one row here.</summary>
public static class AlgorithmTable
{
    /// <summary>The algorithms, the default first.</summary>
    public static IReadOnlyList<AlgorithmInfo> All { get; } =
    [
    ];

    /// <summary>The algorithm called <paramref name="name"/>, or the default for null.</summary>
    /// <exception cref="OptionException">There is none of that name.</exception>
    public static AlgorithmInfo Find(string? name) =>
        All.FirstOrDefault(algorithm => name is null || algorithm.Name == name)
        ?? throw new OptionException(
            "algorithm", $"Unknown algorithm '{name}'. The algorithms are {string.Join(", ", All.Select(a => a.Name))}.");
}
