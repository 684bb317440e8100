namespace Ppsz.Core.Bounds;

/// <summary>Integration by operations that IEEE 754 rounds exactly, so that every machine gets the same bits.</summary>
internal static class Quadrature
{
    private const int Panels = 1024;

    /// <summary>
    /// The three-point Gauss–Legendre rule on equal panels. It never evaluates an end of the interval.
    /// </summary>
    public static double Integrate(Func<double, double> function, double from, double to)
    {
        var width = (to - from) / Panels;
        var offset = Math.Sqrt(0.15) * width;
        var sum = 0.0;
        for (var panel = 0; panel < Panels; panel++)
        {
            var middle = from + ((panel + 0.5) * width);
            sum += (5 * function(middle - offset)) + (8 * function(middle)) + (5 * function(middle + offset));
        }

        return sum * width / 18;
    }
}
