namespace Ppsz.Core.Studies;

/// <summary>The running mean and variance of a sample, by Welford's method.</summary>
internal struct RunningMean
{
    private double mean;
    private double squares;

    public long Count { get; private set; }

    public void Add(double value)
    {
        var deviation = value - mean;
        mean += deviation / ++Count;
        squares += deviation * (value - mean);
    }

    /// <summary>
    /// Student's 95% interval for values from <paramref name="least"/> to <paramref name="most"/>. It needs ten of
    /// them.
    /// </summary>
    public readonly Estimate? ToEstimate(double least, double most)
    {
        if (Count < 10)
        {
            return null;
        }

        // The quantile is its series in 1/ν. If all values were equal, the rule of three says how many may yet differ.
        var inverse = 1.0 / (Count - 1);
        var quantile = 1.96 + (inverse * (2.372 + (inverse * 2.823)));
        var radius = squares > 0 ? quantile * Math.Sqrt(squares * inverse / Count) : 3 * (most - least) / Count;
        return new Estimate(mean, Math.Max(least, mean - radius), Math.Min(most, mean + radius));
    }
}
