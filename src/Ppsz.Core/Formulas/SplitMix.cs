namespace Ppsz.Core.Formulas;

/// <summary>
/// The SplitMix64 generator of Steele, Lea and Flood. We own it so that a seed means the same on every runtime, and its
/// whole state is one number for a checkpoint. It is a mutable struct: keep it in a field or pass it by reference.
/// </summary>
internal struct SplitMix(ulong state)
{
    public ulong State = state;

    /// <summary>An independent generator for each <paramref name="stream"/> of one seed.</summary>
    public static SplitMix For(long seed, long stream) => new(Mix(Mix((ulong)seed + 1) + (ulong)stream));

    public ulong Next() => Mix(State += 0x9E3779B97F4A7C15);

    /// <summary>A number from 0 to <paramref name="bound"/> − 1.</summary>
    public int Below(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    public bool NextBool() => (long)Next() < 0;

    /// <summary>A number in [0, 1).</summary>
    public double NextDouble() => (Next() >> 11) * (1.0 / (1UL << 53));

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
