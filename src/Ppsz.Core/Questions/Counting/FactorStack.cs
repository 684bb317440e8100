using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// The unfinished products of all open branches, each as a few factors. A factor waits until one of about its own
/// length comes, because multiplying many small counts into one growing number would take quadratic time.
/// </summary>
internal sealed class FactorStack(Meter meter)
{
    private readonly List<BigInteger> factors = [];

    public int Height => factors.Count;

    /// <summary>Multiplies the topmost product, which starts at the given height.</summary>
    public void Multiply(int start, BigInteger factor)
    {
        while (factors.Count > start && WordsOf(factors[^1]) <= 2 * WordsOf(factor))
        {
            factor = TimesTop(factor);
        }

        factors.Add(factor);
    }

    /// <summary>Removes the topmost product and returns it.</summary>
    public BigInteger Take(int start)
    {
        var product = BigInteger.One;
        while (factors.Count > start)
        {
            product = TimesTop(product);
        }

        return product;
    }

    /// <summary>Returns a product and leaves it there. This costs no ticks, so that watching changes nothing.</summary>
    public BigInteger Peek(int start, int end) =>
        factors[start..end].AsEnumerable().Reverse().Aggregate(BigInteger.One, BigInteger.Multiply);

    public void DropFrom(int start) => CollectionsMarshal.SetCount(factors, start);

    public void Serialize(StateStream state)
    {
        CollectionsMarshal.SetCount(factors, state.Exchange(factors.Count));
        foreach (ref var factor in CollectionsMarshal.AsSpan(factors))
        {
            factor = state.Exchange(factor);
        }
    }

    public static long WordsOf(BigInteger number) => 1 + (number.GetBitLength() / 32);

    private BigInteger TimesTop(BigInteger factor)
    {
        var top = factors[^1];
        factors.RemoveAt(factors.Count - 1);

        // The square root is close to what Karatsuba's method costs for each word of the longer number.
        var (first, second) = (WordsOf(top), WordsOf(factor));
        meter.Ticks += 10 + (Math.Max(first, second) * (long)Math.Sqrt(4 * Math.Min(first, second)));
        return top * factor;
    }
}
