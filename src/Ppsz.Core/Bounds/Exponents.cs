namespace Ppsz.Core.Bounds;

/// <summary>The constants in the exponents of the papers' running times.</summary>
internal static class Exponents
{
    private const int Terms = 10_000;

    /// <summary>
    /// p* of Scheder and Steinberger, Theorem 6: the least error of a heuristic for which the proof works.
    /// </summary>
    public static double LeastError => (2 - Math.Log2(Math.E)) / 2;

    /// <summary>λ_k of Liu's Theorem 1: the share of frozen variables that PPSZ forces, in the limit.</summary>
    public static double Lambda(int k)
    {
        // The terms after the last are summed as an integral, from the midpoint before the first of them.
        var sum = Math.Log(1 + (1 / ((k - 1) * (Terms + 0.5))));
        for (double j = Terms; j >= 1; j--)
        {
            sum += 1 / (j * ((k * j) - j + 1));
        }

        return sum;
    }

    /// <summary>
    /// S_k by the integral of Hertli's Theorem 6, over t = u⁴, which smooths the root at 0. It equals 1 − λ_k.
    /// </summary>
    public static double GuessedShare(int k) => Quadrature.Integrate(
        u =>
        {
            var t = u * u * u * u;
            return (Math.Pow(t, 1.0 / (k - 1)) - t) / (1 - t) * 4 * u * u * u;
        },
        0,
        1);

    /// <summary>The binary entropy ρ(δ).</summary>
    public static double Entropy(double delta) =>
        delta is <= 0 or >= 1 ? 0 : (-delta * Math.Log2(delta)) - ((1 - delta) * Math.Log2(1 - delta));

    /// <summary>The exponent of Liu's Theorem 1 for a k-CNF with 2^(δn) solutions.</summary>
    public static double GeneralCase(int k, double delta) => 1 - (Lambda(k) * (1 - delta)) + Entropy(delta);
}
