using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Structure;

/// <summary>Builds formulas of XOR constraints and plain clauses.</summary>
internal sealed class XorFormula(int variables, int seed)
{
    private SplitMix random = SplitMix.For(seed, 7);

    public List<int[]> Clauses { get; } = [];

    /// <summary>Each node of a random graph says whether an odd number of its edges are true.</summary>
    public static XorFormula Tseitin(int nodes, int degree, bool satisfiable, int cut = 16)
    {
        var formula = new XorFormula(nodes * degree / 2, seed: nodes);
        var edges = Enumerable.Range(0, nodes).Select(_ => new List<int>()).ToArray();
        int[] cycle = [.. Enumerable.Range(0, nodes)];
        for (var edge = 0; edge < nodes * degree / 2; edge++)
        {
            formula.random.Shuffle(edge % nodes == 0 ? cycle.AsSpan() : []);
            edges[cycle[edge % nodes]].Add(edge + 1);
            edges[cycle[(edge + 1) % nodes]].Add(edge + 1);
        }

        for (var node = 0; node < nodes; node++)
        {
            formula.Add([.. edges[node]], isOdd: node < (satisfiable ? 2 : 1), cut);
        }

        return formula;
    }

    /// <summary>Eight sums of many bits, each added up in two orders, and what says that one of them differs.</summary>
    public static XorFormula Miter(int bits, bool satisfiable)
    {
        var formula = new XorFormula(bits + 8, seed: bits);
        for (var output = bits + 1; output <= bits + 8; output++)
        {
            var (terms, sum) = (formula.Draw(bits / 2, bits), formula.NewVariable());
            formula.Add([.. terms, sum], isOdd: false, cut: 3);
            formula.random.Shuffle(terms.AsSpan());
            formula.Add([.. terms[(satisfiable && output == bits + 3 ? 1 : 0)..], sum, output], isOdd: false, cut: 3);
        }

        formula.Clauses.Add([.. Enumerable.Range(bits + 1, 8)]);
        return formula;
    }

    /// <summary>A few short equations and clauses, of which some are lost, shortened or lengthened.</summary>
    public static Formula Small(int seed)
    {
        var variables = 6 + (seed % 7);
        var formula = new XorFormula(variables, seed);
        for (var count = 2 + formula.random.Below(variables); count > 0; count--)
        {
            formula.Add(formula.Draw(2 + formula.random.Below(4), variables), formula.random.NextBool());
        }

        for (var count = formula.random.Below(4); count > 0; count--)
        {
            var at = formula.random.Below(formula.Clauses.Count);
            formula.Clauses[at] = formula.random.Below(3) switch
            {
                0 => formula.Clauses[0],
                1 => formula.Clauses[at][..Math.Max(1, formula.Clauses[at].Length - 1)],
                _ => [.. formula.Clauses[at], .. formula.Draw(1, variables)],
            };
        }

        formula.AddClauses(formula.random.Below(3), width: 1);
        formula.AddClauses(formula.random.Below(4), width: 3);
        return formula.Shuffled();
    }

    public int NewVariable() => ++variables;

    /// <summary>Distinct variables, up to the given one.</summary>
    public int[] Draw(int count, int last)
    {
        List<int> drawn = [];
        while (drawn.Count < count)
        {
            drawn.AddRange(1 + random.Below(last) is var variable && drawn.Contains(variable) ? [] : [variable]);
        }

        return [.. drawn];
    }

    public void AddClauses(int count, int width) => Clauses.AddRange(Enumerable.Range(0, count)
        .Select(_ => Array.ConvertAll(Draw(width, variables), variable => random.NextBool() ? variable : -variable)));

    /// <summary>Adds an equation as a chain of pieces with at most <paramref name="cut"/> variables.</summary>
    public void Add(int[] terms, bool isOdd, int cut = 16)
    {
        for (; terms.Length > cut; terms = [variables, .. terms[(cut - 1)..]])
        {
            Add([.. terms[..(cut - 1)], NewVariable()], isOdd: false);
        }

        Clauses.AddRange(
            from signs in Enumerable.Range(0, 1 << terms.Length)
            where int.IsOddInteger(int.PopCount(signs)) != isOdd
            select terms.Select((term, place) => ((signs >> place) & 1) == 1 ? -term : term).ToArray());
    }

    public Formula Shuffled()
    {
        int[][] clauses = [.. Clauses];
        random.Shuffle(clauses.AsSpan());
        Array.ForEach(clauses, clause => random.Shuffle(clause.AsSpan()));
        return Formula.FromClauses(clauses, variables);
    }
}
