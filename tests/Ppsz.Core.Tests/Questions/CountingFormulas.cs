using System.Numerics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Questions;

/// <summary>Formulas that reach the parts of the model counter which tiny random ones do not.</summary>
internal static class CountingFormulas
{
    /// <summary>The clauses over all variables, also those that occur in none.</summary>
    public static ClauseSet ClausesOf(Formula formula)
    {
        var (clauses, builder) = (ClauseSet.From(formula), new ClauseSetBuilder());
        for (var clause = 0; clause < clauses.ClauseCount; clause++)
        {
            builder.Add(Array.ConvertAll(clauses[clause].ToArray(), Original));
        }

        return builder.Over([.. Enumerable.Range(1, formula.VariableCount)]);

        Lit Original(Lit literal) => Lit.Of(clauses.Names[literal.Variable] - 1, literal.Value);
    }

    /// <summary>A small circuit with a few constraints, so that many variables are defined or equivalent.</summary>
    public static Formula Gates(ref SplitMix random)
    {
        var circuit = new Circuit();
        List<int> wires = [.. circuit.Inputs(2 + random.Below(4))];
        for (var constraints = random.Below(4); wires.Count < 11 || constraints-- > 0;)
        {
            var (a, b, c) = (AnyOf(wires, ref random), AnyOf(wires, ref random), AnyOf(wires, ref random));
            if (wires.Count == 11)
            {
                circuit.Require(a, b, c);
                continue;
            }

            wires.Add(random.Below(4) switch
            {
                0 => circuit.And(a),
                1 => circuit.And(a, b),
                2 => circuit.Xor(a, b),
                _ => circuit.IfThenElse(a, b, c),
            });
        }

        return circuit.ToFormula();
    }

    /// <summary>
    /// Blocks of random clauses that share only a few switches. Each block has no model under some settings of the
    /// switches, which takes conflicts to see. The count is a sum of products of counts by brute force. Odd seeds have
    /// a projection, which includes the switches.
    /// </summary>
    public static (Formula Formula, bool[]? IsProjected, BigInteger Count) SwitchedBlocks(int seed)
    {
        const int Switches = 4, Size = 10, Blocks = 5, Settings = 1 << Switches;
        var random = SplitMix.For(seed, 10);
        List<bool> isProjected = [.. Enumerable.Repeat(true, Switches)];
        List<int[]> clauses = [];
        var products = Enumerable.Repeat(BigInteger.One, Settings).ToArray();
        for (var block = 0; block < Blocks; block++)
        {
            var inner = SmallFormulas.Uniform(random.Below(int.MaxValue), Size, 40 + random.Below(20));
            List<int[]> own = [];
            for (var clause = 0; clause < inner.ClauseCount; clause++)
            {
                int[] guard = random.Below(4) == 0 ? [] : [AnyOf([1, 2, 3, 4], ref random)];
                own.Add([.. guard, .. Shifted(inner[clause].ToArray(), Switches, above: 0)]);
            }

            var mask = seed % 2 == 0 ? -1 : (int)random.Next() | (Settings - 1);
            var counts = new int[Settings];
            foreach (var bits in BruteForce.Solutions(Formula.FromClauses(own, Switches + Size)).DistinctBy(Shown))
            {
                counts[bits % Settings]++;
            }

            products = [.. products.Zip(counts, (product, count) => product * count)];
            clauses.AddRange(own.Select(clause => Shifted(clause, block * Size, above: Switches)));
            isProjected.AddRange(Enumerable.Range(Switches, Size).Select(bit => Shown(1 << bit) != 0));

            int Shown(int bits) => bits & mask;
        }

        var formula = Formula.FromClauses(clauses, isProjected.Count);
        return (formula, seed % 2 == 0 ? null : [.. isProjected], products.Aggregate(BigInteger.Add));
    }

    /// <summary>A queen in each row of a square board, and no two that attack each other.</summary>
    public static Formula Queens(int size)
    {
        var attacks =
            from a in Enumerable.Range(0, size * size)
            from b in Enumerable.Range(0, a)
            let rows = (a / size) - (b / size)
            let columns = Math.Abs((a % size) - (b % size))
            where rows == 0 || columns == 0 || rows == columns
            select new[] { -a - 1, -b - 1 };
        return Formula.FromClauses(Enumerable.Range(1, size * size).Chunk(size).Concat(attacks));
    }

    private static int AnyOf(List<int> variables, ref SplitMix random) =>
        variables[random.Below(variables.Count)] * (random.NextBool() ? 1 : -1);

    private static int[] Shifted(int[] clause, int by, int above) =>
        Array.ConvertAll(clause, literal => Math.Abs(literal) > above ? literal + (by * Math.Sign(literal)) : literal);
}
