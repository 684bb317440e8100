using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Support;

/// <summary>
/// Builds the Tseitin encoding of a circuit. A wire is a DIMACS literal, and a number is its wires, lowest first.
/// </summary>
internal sealed class Circuit
{
    private readonly List<int[]> clauses = [];
    private int variables;

    public Circuit() => Require(True = ++variables);

    public int True { get; }

    public int[] Inputs(int count) => [.. Enumerable.Range(0, count).Select(_ => ++variables)];

    public void Require(params int[] clause) => clauses.Add(clause);

    public int And(params int[] inputs)
    {
        var output = ++variables;
        clauses.AddRange(inputs.Select(input => new[] { -output, input }));
        clauses.Add([output, .. inputs.Select(input => -input)]);
        return output;
    }

    public int IfThenElse(int c, int t, int e)
    {
        var output = ++variables;
        clauses.AddRange([[-c, -t, output], [-c, t, -output], [c, -e, output], [c, e, -output]]);
        return output;
    }

    public int Xor(int a, int b)
    {
        var output = ++variables;
        clauses.AddRange([[-output, a, b], [-output, -a, -b], [output, -a, b], [output, a, -b]]);
        return output;
    }

    public int[] Product(int[] a, int[] b)
    {
        var sum = Enumerable.Repeat(-True, a.Length + b.Length).ToArray();
        for (var row = 0; row < b.Length; row++)
        {
            var carry = -True;
            for (var column = 0; column < a.Length; column++)
            {
                var (old, term) = (sum[row + column], And(a[column], b[row]));
                var half = Xor(old, term);
                (sum[row + column], carry) = (Xor(half, carry), -And(-And(old, term), -And(half, carry)));
            }

            sum[row + a.Length] = carry;
        }

        return sum;
    }

    public Formula ToFormula() => Formula.FromClauses(clauses, variables);
}
