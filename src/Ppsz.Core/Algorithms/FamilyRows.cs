using Ppsz.Core.Papers;

namespace Ppsz.Core.Algorithms;

/// <summary>The rows of <see cref="AlgorithmTable"/> for the algorithms that follow the papers closely.</summary>
internal static class FamilyRows
{
    private const string PpszBound = "2^(S_k·n + o(n)) expected tries, 1.308^n for 3-SAT";

    public static IEnumerable<AlgorithmInfo> All =>
    [
        new(context => new LiteralEngine(context))
        {
            Name = "general-literal",
            Summary = "The General-case algorithm line for line, for tiny formulas and for reading beside the paper.",
            Source = "Liu, section 4, with Algorithms 2, 3 and 4",
            Bound = "2^((1 − λ_k + λ_k·δ + ρ(δ))·n + o(n)) for 2^(δn) solutions",
            Deterministic = true,
            Complete = true,
            Options = ["tau"],
        },
        new(context => new UniqueEngine(context))
        {
            Name = "unique",
            Summary = "Derandomized PPSZ: rounds of ever longer bit strings under the orders of the hash family.",
            Source = "Liu, Algorithms 3 and 4",
            Bound = "2^((1 − λ_k)·n + o(n)) for exactly one solution, 1.308^n for 3-SAT",
            Deterministic = true,
            Complete = true,
            Options = ["tau"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Ppsz))
        {
            Name = "ppsz",
            Summary = "Takes the variables in random order, and guesses those that the heuristic does not force.",
            Source = "Liu, Algorithm 1; Scheder and Steinberger, Algorithm 3",
            Bound = $"{PpszBound}, with heuristic=tau",
            Deterministic = false,
            Complete = false,
            Options = ["heuristic", "tau", "seed", "shards"],
            Heuristics = ["probe", "none", "unit", "tau", "complete"],
            TauIsTheHeuristics = true,
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Ppz))
        {
            Name = "ppz",
            Summary = "PPSZ with unit clauses as its only heuristic.",
            Source = "Scheder and Steinberger, Algorithm 3 with P₁",
            Bound = "2^((1 − 1/k)·n) expected tries, 1.588^n for 3-SAT",
            Deterministic = false,
            Complete = false,
            Options = ["seed", "shards"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Hertli))
        {
            Name = "hertli",
            Summary = "PPSZ that sets every implied literal at once, before it guesses.",
            Source = "Hertli, Algorithm 2",
            Bound = $"{PpszBound}, with heuristic=tau",
            Deterministic = false,
            Complete = false,
            Options = ["heuristic", "tau", "seed", "shards"],
            Heuristics = ["tau", "none", "unit", "probe", "complete"],
            TauIsTheHeuristics = true,
        },
        new(context => new TrialEngine(context, algorithms => algorithms.PpszResolution))
        {
            Name = "ppsz-resolution",
            Summary = "The original PPSZ: resolution among clauses of at most tau literals, and then unit clauses.",
            Source = "Hertli, Moser and Scheder, Algorithms 1 and 2",
            Bound = $"{PpszBound} with exactly one solution, if resolution ends below its cap",
            Deterministic = false,
            Complete = false,
            Options = ["tau", "resolvents", "seed", "shards"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Schoening))
        {
            Name = "schoening",
            Summary = "Random walks of 3n flips from random assignments.",
            Source = "Hertli, Moser and Scheder, Algorithm 3",
            Bound = "(2 − 2/k)^n expected tries, 1.334^n for 3-SAT",
            Deterministic = false,
            Complete = false,
            Options = ["seed", "shards"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Comb))
        {
            Name = "comb",
            Summary = "A try of ppsz-resolution, and then a walk from the same random assignment.",
            Source = "Hertli, Moser and Scheder, Algorithm 4",
            Bound = "1.32216^n expected tries for 3-SAT, if resolution ends below its cap",
            Deterministic = false,
            Complete = false,
            Options = ["tau", "resolvents", "seed", "shards"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.Critical))
        {
            Name = "critical",
            Summary = "Guesses j variables, for each j in turn, and runs comb on the rest.",
            Source = "Hertli, Moser and Scheder, Theorems 1 and 2",
            Bound = "1.32153^n expected tries for 3-SAT, if resolution ends below its cap",
            Deterministic = false,
            Complete = false,
            Options = ["tau", "resolvents", "seed", "shards"],
        },
        new(context => new TrialEngine(context, algorithms => algorithms.UniqueToGeneral))
        {
            Name = "unique-to-general",
            Summary = "Guesses a small restriction, hoping to leave one solution, and runs ppsz on the rest.",
            Source = "Scheder and Steinberger, Theorem 11",
            Bound = $"{PpszBound}, with heuristic=tau",
            Deterministic = false,
            Complete = false,
            Options = ["heuristic", "tau", "restriction", "seed", "shards"],
            Heuristics = ["probe", "none", "unit", "tau", "complete"],
            TauIsTheHeuristics = true,
        },
    ];
}
