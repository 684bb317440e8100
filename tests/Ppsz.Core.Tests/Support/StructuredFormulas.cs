using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

/// <summary>Formulas with structure, each with the verdict that follows from its construction.</summary>
internal static class StructuredFormulas
{
    public static (Formula Formula, Verdict Verdict) Make(string kind, int size, bool satisfiable, int seed = 0)
    {
        var random = SplitMix.For(seed, size);
        var formula = kind switch
        {
            "pigeonhole" => Colouring(Clique(size + 1), size + 1, satisfiable ? size + 1 : size),
            "colouring" => PlantedColouring(size, satisfiable, ref random),
            "parity" => Parity(size, satisfiable, ref random),
            "miter" => Commutativity(size, satisfiable),
            "factoring" => Factoring(size, satisfiable),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        return (formula, satisfiable ? Verdict.Satisfiable : Verdict.Unsatisfiable);
    }

    private static IEnumerable<(int, int)> Clique(int size) =>
        from a in Enumerable.Range(0, size) from b in Enumerable.Range(0, a) select (a, b);

    private static Formula Colouring(IEnumerable<(int A, int B)> edges, int nodes, int colours)
    {
        var palette = Enumerable.Range(1, colours);
        var someColour = Enumerable.Range(0, nodes).Select(node => palette.Select(colour => (node * colours) + colour));
        var different = edges.SelectMany(
            edge => palette.Select(colour => new[] { -((edge.A * colours) + colour), -((edge.B * colours) + colour) }));
        return Formula.FromClauses(someColour.Concat(different));
    }

    /// <summary>Four colours for a graph that has such a colouring, unless a clique of five is added.</summary>
    private static Formula PlantedColouring(int nodes, bool satisfiable, ref SplitMix random)
    {
        List<(int, int)> edges = satisfiable ? [] : [.. Clique(5)];
        while (edges.Count < 4.4 * nodes)
        {
            if ((random.Below(nodes), random.Below(nodes)) is var (a, b) && a % 4 != b % 4)
            {
                edges.Add((a, b));
            }
        }

        return Colouring(edges, nodes, 4);
    }

    /// <summary>The parity of some bits, added up in two orders, comes out the same or not.</summary>
    private static Formula Parity(int bits, bool satisfiable, ref SplitMix random)
    {
        var circuit = new Circuit();
        var inputs = circuit.Inputs(bits);
        circuit.Require(inputs.Aggregate(circuit.Xor));
        random.Shuffle<int>(inputs);
        circuit.Require((satisfiable ? 1 : -1) * inputs.Aggregate(circuit.Xor));
        return circuit.ToFormula();
    }

    /// <summary>a·b and b·a differ, which they can only if a wire is crossed.</summary>
    private static Formula Commutativity(int bits, bool satisfiable)
    {
        var circuit = new Circuit();
        var (a, b) = (circuit.Inputs(bits), circuit.Inputs(bits));
        var other = circuit.Product(b, satisfiable ? [.. a[..^2], a[^1], a[^2]] : a);
        circuit.Require([.. circuit.Product(a, b).Zip(other, circuit.Xor)]);
        return circuit.ToFormula();
    }

    /// <summary>
    /// Two numbers of so many bits multiply to a product of two such primes, or to a prime that is too long for one.
    /// </summary>
    private static Formula Factoring(int bits, bool satisfiable)
    {
        var number = satisfiable
            ? PrimeFrom(5 << (bits - 3)) * PrimeFrom(3 << (bits - 2))
            : PrimeFrom(1 << ((2 * bits) - 2));
        var circuit = new Circuit();
        foreach (var (place, wire) in circuit.Product(circuit.Inputs(bits), circuit.Inputs(bits)).Index())
        {
            circuit.Require(((number >> place) & 1) != 0 ? wire : -wire);
        }

        return circuit.ToFormula();
    }

    private static int PrimeFrom(int start) =>
        Enumerable.Range(start, start)
            .First(number => Enumerable.Range(2, (int)Math.Sqrt(number)).All(divisor => number % divisor != 0));
}
