namespace Ppsz.Core.Bounds;

/// <summary>What the papers prove for k-CNFs with 2^(δn) solutions.</summary>
public sealed record BoundsReport
{
    private const int HighestK = 1000;
    private const int DeepestTree = 8;

    /// <summary>The width of the clauses.</summary>
    public required int K { get; init; }

    /// <summary>δ: the binary logarithm of the number of solutions, divided by n.</summary>
    public required double Delta { get; init; }

    /// <summary>λ_k: the share of frozen variables that are forced, in the limit.</summary>
    public required double Lambda { get; init; }

    /// <summary>S_k = 1 − λ_k, the share that is guessed, computed by Hertli's integral.</summary>
    public required double S { get; init; }

    /// <summary>
    /// The exponent 1 − λ + λδ + ρ(δ) of Liu's Theorem 1. Above 1 it says less than brute force does.
    /// </summary>
    public required double Exponent { get; init; }

    /// <summary>2 to the power <see cref="Exponent"/>: the running time is this to the power n + o(n).</summary>
    public required double Base { get; init; }

    /// <summary>p* of Scheder and Steinberger: their bound holds for heuristics whose error is at least this.</summary>
    public required double PStar { get; init; }

    /// <summary>R_d of Liu's Lemma 3.12, indexed by the depth d from 0. It tends to λ_k.</summary>
    public required IReadOnlyList<double> R { get; init; }

    /// <summary>What is proven for a given number of variables, if one was given.</summary>
    public FiniteBound? Finite { get; init; }

    /// <summary>The bounds for this k from the literature, the largest first.</summary>
    public required IReadOnlyList<PublishedBound> Published { get; init; }

    /// <summary>Computes the report.</summary>
    /// <exception cref="ArgumentException">An argument is out of range. The message is meant for the user.</exception>
    public static BoundsReport Compute(int k, double delta, int? variables)
    {
        var fault = (k, delta, variables) switch
        {
            ( < 3 or > HighestK, _, _) => $"k must be from 3 to {HighestK}.",
            (_, not (>= 0 and <= 1), _) => "delta must be a number from 0 to 1.",
            (_, _, < 1) => "variables must be at least 1.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }

        var exponent = Exponents.GeneralCase(k, delta);
        return new BoundsReport
        {
            K = k,
            Delta = delta,
            Lambda = Exponents.Lambda(k),
            S = Exponents.GuessedShare(k),
            Exponent = exponent,
            Base = Math.Pow(2, exponent),
            PStar = Exponents.LeastError,
            R = [.. Enumerable.Range(0, DeepestTree + 1).Select(depth => Cutoff.ForcedChance(k, depth))],
            Finite = variables is { } n ? FiniteBound.For(n, k) : null,
            Published = PublishedBound.For(k),
        };
    }
}

/// <summary>What Liu's proof gives for a uniquely satisfiable formula of a given size.</summary>
/// <param name="Variables">n.</param>
/// <param name="Tau">τ = ⌈log₂ n⌉.</param>
/// <param name="Depth">d = ⌊log_k τ⌋, the depth of the frozen trees.</param>
/// <param name="R">R_d, which stands in for λ_k at this size.</param>
/// <param name="Cutoff">q = min(n, ⌈(1 − R_d)·n⌉ + τ): some order of the hash family needs no more guesses.</param>
/// <param name="Exponent">q / n.</param>
public sealed record FiniteBound(int Variables, int Tau, int Depth, double R, int Cutoff, double Exponent)
{
    internal static FiniteBound For(int variables, int k)
    {
        var tau = Bounds.Cutoff.Tau(variables);
        var (depth, cutoff) = (Bounds.Cutoff.Depth(k, tau), Bounds.Cutoff.Guesses(variables, k, tau));
        return new FiniteBound(
            variables, tau, depth, Bounds.Cutoff.ForcedChance(k, depth), cutoff, (double)cutoff / variables);
    }
}
