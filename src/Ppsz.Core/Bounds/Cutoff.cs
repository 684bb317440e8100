using System.Diagnostics;

namespace Ppsz.Core.Bounds;

/// <summary>
/// What Liu's proof gives at finite n: how many guesses suffice under the best order of the hash family.
/// </summary>
internal static class Cutoff
{
    // Keeps a product that is whole in exact arithmetic, such as 2/3 · 3, from being rounded up.
    private const double Slack = 1e-6;

    // R_d by k and d, for every pair that a τ of up to 32 can give. Threads that race here store the same bits.
    private static readonly double[,] KnownChances = new double[33, 4];

    /// <summary>
    /// q(m) = min(m, ⌈(1 − R_d)·m⌉ + τ) for m free variables.
    /// </summary>
    public static int Guesses(int freeVariables, int k, int tau)
    {
        Debug.Assert(freeVariables >= 0 && k >= 3 && tau is >= 1 and <= 32);
        var depth = Depth(k, tau);
        if (depth == 0)
        {
            return freeVariables;
        }

        ref var chance = ref KnownChances[k, depth];
        if (chance == 0)
        {
            chance = ForcedChance(k, depth);
        }

        return Math.Min(freeVariables, (int)Math.Ceiling(((1 - chance) * freeVariables) - Slack) + tau);
    }

    /// <summary>τ = ⌈log₂ n⌉, and at least 1.</summary>
    public static int Tau(int variables) => int.Log2(Math.Max(1, variables - 1)) + 1;

    /// <summary>d = ⌊log_k τ⌋, the depth of a τ-frozen tree.</summary>
    public static int Depth(int k, int tau) => tau < k ? 0 : 1 + Depth(k, tau / k);

    /// <summary>R_d of Lemma 3.12: the least chance that a frozen variable with a tree of depth d is forced.</summary>
    public static double ForcedChance(int k, int depth) => Quadrature.Integrate(
        placement =>
        {
            var chance = 0.0;
            for (var level = 0; level < depth; level++)
            {
                chance = Power(placement + ((1 - placement) * chance), k - 1);
            }

            return chance;
        },
        0,
        1);

    // Math.Pow may differ in its last bit between machines.
    private static double Power(double value, int exponent) =>
        exponent == 0 ? 1 : Power(value * value, exponent / 2) * (exponent % 2 == 1 ? value : 1);
}
