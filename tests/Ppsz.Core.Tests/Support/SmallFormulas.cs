using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Support;

/// <summary>Seeded formulas for property tests. A failing test names its seed, which gives the formula again.</summary>
internal static class SmallFormulas
{
    /// <summary>Clauses of <paramref name="width"/> distinct variables with random signs.</summary>
    public static Formula Uniform(int seed, int variables, int clauses, int width = 3)
    {
        var random = SplitMix.For(seed, 0);
        return Formula.FromClauses(
            [.. Enumerable.Range(0, clauses).Select(_ => Clause(ref random, variables, width))], variables);
    }

    /// <summary>
    /// Up to <paramref name="mostVariables"/> variables and widths 1 to 7. By the seed's remainder modulo 3, clauses
    /// are added until no solution is left, until exactly one is, or for a random while.
    /// </summary>
    public static Formula Mixed(int seed, int mostVariables = 10)
    {
        var random = SplitMix.For(seed, 1);
        var variables = 1 + random.Below(mostVariables);
        var widest = Math.Min(variables, 1 + random.Below(7));
        var narrowest = random.NextBool() ? widest : 1 + random.Below(widest);
        var wanted = (seed % 3) switch { 0 => 0, 1 => 1, _ => 1 + random.Below(1 << random.Below(variables + 1)) };
        var solutions = Enumerable.Range(0, 1 << variables).ToList();
        List<int[]> clauses = [];
        while (solutions.Count > wanted)
        {
            var clause = Clause(ref random, variables, narrowest + random.Below(widest - narrowest + 1));
            var left = solutions.FindAll(bits => BruteForce.Satisfies(bits, clause));
            if (left.Count > 0 || wanted == 0)
            {
                clauses.Add(clause);
                solutions = left;
            }
        }

        return Formula.FromClauses(clauses, variables);
    }

    /// <summary>
    /// Clauses of 18 literals or more over 24 variables. Binary clauses make each of the last 18 variables equal to one
    /// of the first three, so a few values make the long clauses unit or false.
    /// </summary>
    public static Formula WithLongClauses(int seed)
    {
        var random = SplitMix.For(seed, 4);
        var copies = Enumerable.Range(7, 18).Select(copy => (Copy: copy, Of: 1 + (copy % 3))).ToList();
        List<int[]> clauses =
            [.. copies.SelectMany(pair => new int[][] { [-pair.Copy, pair.Of], [pair.Copy, -pair.Of] })];
        for (var count = 4 + random.Below(80); count > 0; count--)
        {
            var signs = random.Next();
            var others = Clause(ref random, 3, 1 + random.Below(2))
                .Select(literal => literal + (3 * Math.Sign(literal)));
            clauses.Add([.. copies.Select(pair => ((signs >> pair.Of) & 1) == 0 ? pair.Copy : -pair.Copy), .. others]);
        }

        return Formula.FromClauses(clauses);
    }

    /// <summary>
    /// Every clause over so many variables but the all-negative one, so all are true in the one solution.
    /// </summary>
    public static Formula AllClausesButOne(int width) => Formula.FromClauses(Enumerable.Range(0, (1 << width) - 1)
        .Select(signs => Enumerable.Range(1, width).Select(name => ((signs >> (name - 1)) & 1) == 0 ? name : -name)));

    private static int[] Clause(ref SplitMix random, int variables, int width)
    {
        List<int> clause = [];
        while (clause.Count < width)
        {
            var variable = 1 + random.Below(variables);
            if (!clause.Contains(variable) && !clause.Contains(-variable))
            {
                clause.Add(random.NextBool() ? variable : -variable);
            }
        }

        return [.. clause];
    }
}
