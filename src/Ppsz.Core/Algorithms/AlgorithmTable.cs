using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>Every algorithm that can be run. A new one is its own file and one row here.</summary>
public static class AlgorithmTable
{
    /// <summary>The algorithms, the default first.</summary>
    public static IReadOnlyList<AlgorithmInfo> All { get; } =
    [
        new(context => context.Options.IsAssisted
            ? new PortfolioEngine(context, startsAlone: true)
            : new GeneralEngine(context))
        {
            Name = "general",
            Summary =
                "Derandomized PPSZ in n+1 time-sliced instances, beside a look-ahead search. Best on hard random "
                + "formulas. With assist, clause learning and a walk join it on the others.",
            Source = "Liu, section 4",
            Bound = "2^((1 − λ + λδ + ρ(δ))n + o(n)) for a k-CNF with 2^(δn) solutions",
            Deterministic = true,
            Complete = true,
            Options = ["assist", .. Assistants.Options, .. GeneralEngine.Options],
            Heuristics = LookaheadPool.Heuristics,
        },
        new(context => new PortfolioEngine(context, startsAlone: false))
        {
            Name = "portfolio",
            Summary =
                "The General-case search, clause learning and a walk, side by side from the start.",
            Source = "Liu, section 4 and closing remarks",
            Bound = "That of general, which always keeps a share of the work",
            Deterministic = true,
            Complete = true,
            Options = [.. Assistants.Options, .. GeneralEngine.Options],
            Heuristics = LookaheadPool.Heuristics,
        },
        .. FamilyRows.All,
    ];

    /// <summary>The algorithm called <paramref name="name"/>, or the default for null.</summary>
    /// <exception cref="OptionException">There is none of that name.</exception>
    public static AlgorithmInfo Find(string? name) =>
        All.FirstOrDefault(algorithm => name is null || algorithm.Name == name)
        ?? throw new OptionException(
            "algorithm",
            $"Unknown algorithm '{Excerpt.Of(name)}'. "
            + $"The algorithms are {string.Join(", ", All.Select(a => a.Name))}.");
}
