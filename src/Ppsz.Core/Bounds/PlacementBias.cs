namespace Ppsz.Core.Bounds;

/// <summary>
/// The distribution H(r) by which Hertli, Moser and Scheder move the defining variables of a 3-CNF forward (section
/// 3.2), and the bound that follows from it for PPSZ combined with Schöning's walk (Theorem 2).
/// </summary>
internal sealed class PlacementBias
{
    /// <summary>The θ that the paper chooses.</summary>
    public const double PublishedTheta = 0.52455825;

    private readonly double theta;

    public PlacementBias(double theta)
    {
        this.theta = theta;

        // H and its derivative are continuous where the line r/θ meets the curve.
        var joint = 1 - theta;
        B = -joint * Math.Log(joint) / (theta - joint);
        A = Math.Pow(1 - (joint / theta), 1 / B) / -Math.Log(joint);
        Beta = Integrate(r => Density(r) * Math.Log2(Density(r)));
        Gamma = Integrate(r => Math.Pow(Math.Min(Distribution(r), r / (1 - r)), 2));
    }

    public double A { get; }

    public double B { get; }

    /// <summary>β_H: the bits that it costs to move one defining variable forward.</summary>
    public double Beta { get; }

    /// <summary>γ_H: the least chance that a variable which is not defining is forced.</summary>
    public double Gamma { get; }

    /// <summary>The c for which <c>critical</c> succeeds with probability c^−n.</summary>
    public double CombinedBase()
    {
        var (walk, guessedIfCritical) = (Math.Log2(4.0 / 3), 1 - Exponents.Lambda(3));
        var combined = 4.0 / 3;

        // Theorem 1 grants a share of critical variables that depends on the bound, so iterate to the fixed point.
        for (var round = 0; round < 20; round++)
        {
            var critical = 2 * (1 - (1 / combined));
            var ppsz = (guessedIfCritical * critical) + ((1 - Gamma) * (1 - critical));

            // The worst share of defining variables is where the exponents of (4) and (5) meet.
            var defining = (walk - ppsz) / (walk + Beta - (1 - Gamma));
            combined = Math.Pow(2, walk * (1 - defining));
        }

        return combined;
    }

    private double Distribution(double r) => r < 1 - theta ? r / theta : 1 - Math.Pow(-A * Math.Log(r), B);

    private double Density(double r) => r < 1 - theta ? 1 / theta : A * B / r * Math.Pow(-A * Math.Log(r), B - 1);

    private double Integrate(Func<double, double> function) =>
        Quadrature.Integrate(function, 0, 1 - theta) + Quadrature.Integrate(function, 1 - theta, 1);
}
