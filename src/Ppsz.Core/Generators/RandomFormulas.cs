using Ppsz.Core.Formulas;

namespace Ppsz.Core.Generators;

/// <summary>Seeded random k-CNFs. The same arguments give the same formula on every machine.</summary>
public static class RandomFormulas
{
    /// <summary>Independent clauses, each of <paramref name="width"/> distinct variables with random signs.</summary>
    /// <exception cref="ArgumentException">The sizes are negative, too large, or do not fit together.</exception>
    public static Formula Uniform(int variables, int clauses, int width, long seed)
    {
        var source = new RandomClauses(variables, width, seed);
        return source.Collect(clauses, source.Draw);
    }
}
