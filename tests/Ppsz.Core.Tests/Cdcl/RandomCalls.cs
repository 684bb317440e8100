using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Cdcl;

/// <summary>
/// Draws a sequence of calls. Besides random clauses it adds what each technique of inprocessing looks for: gates, the
/// same gate twice, a gate's function in other clauses, equivalences, and grids of clauses.
/// </summary>
internal sealed class RandomCalls
{
    public const int MostVariables = 14;

    private readonly List<Call> calls = [];
    private readonly List<(int Kind, int[] Inputs)> gates = [];
    private readonly int variables;
    private SplitMix random;

    // Gates take their outputs from here on, as long as there are unused variables, so that they form a circuit.
    private int used;

    private RandomCalls(int seed)
    {
        random = SplitMix.For(seed, 0);
        variables = 6 + random.Below(MostVariables - 5);
        used = 3 + random.Below(variables - 2);
    }

    public static List<Call> Draw(int seed)
    {
        var drawn = new RandomCalls(seed);
        for (var queries = 1 + drawn.random.Below(8); queries > 0; queries--)
        {
            for (var parts = drawn.random.Below(drawn.calls.Count == 0 ? 16 : 5); parts > 0; parts--)
            {
                drawn.AddPart();
            }

            drawn.AddQuery();
        }

        return drawn.calls;
    }

    private int[] Literals(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (1 + random.Below(used)) * (random.NextBool() ? 1 : -1))];

    private int[] DistinctLiterals(int count) => [.. Literals(3 * count).DistinctBy(Math.Abs).Take(count)];

    private void Add(params int[] clause) => calls.Add(new(CallKind.Add, clause));

    private void AddPart()
    {
        switch (random.Below(16))
        {
            case < 4:
                gates.Add((random.Below(3), DistinctLiterals(2 + random.Below(random.Below(8) == 0 ? 7 : 3))));
                AddGate(gates[^1]);
                break;
            case < 8 when gates.Count > 0:
                AddGate(gates[random.Below(gates.Count)]);
                break;
            case 8:
                AddGrid();
                break;
            case 9:
                var pair = Literals(2);
                Add(pair[0], pair[1]);
                Add(-pair[0], -pair[1]);
                break;
            case 10:
                calls.Add(new(CallKind.Freeze, Literals(1)));
                break;
            case 11:
                Add(Literals(random.Below(200) == 0 ? 0 : 1 + random.Below(6)));
                break;
            default:
                for (int left = random.Below(2 * used), width = 3 + random.Below(3); left > 0; left--)
                {
                    Add(DistinctLiterals(width));
                }

                break;
        }
    }

    private void AddGate((int Kind, int[] Inputs) gate)
    {
        var output = used < variables ? ++used : Literals(1)[0];
        var inputs = gate.Inputs;
        var isPlain = random.Below(4) > 0 || inputs.Length > 4;
        if (gate.Kind == 0 && isPlain)
        {
            Array.ForEach(inputs, input => Add(-output, input));
            Add([output, .. inputs.Select(input => -input)]);
        }
        else if (gate.Kind == 1 && isPlain && inputs is [var condition, var then, var otherwise, ..])
        {
            Add(-condition, -then, output);
            Add(-condition, then, -output);
            Add(condition, -otherwise, output);
            Add(condition, otherwise, -output);
        }
        else
        {
            AddTable(gate.Kind, inputs[..Math.Min(4, inputs.Length)], output);
        }
    }

    /// <summary>One clause for each row of the function, which is the usual encoding only for XOR.</summary>
    private void AddTable(int kind, int[] inputs, int output)
    {
        for (var row = 0; row < 1 << inputs.Length; row++)
        {
            var value = kind switch
            {
                0 => row == (1 << inputs.Length) - 1,
                1 when inputs.Length > 2 => (row & (row % 2 == 1 ? 2 : 4)) != 0,
                _ => int.PopCount(row) % 2 == 1,
            };
            Add([value ? output : -output, .. inputs.Select((input, bit) => ((row >> bit) & 1) == 1 ? -input : input)]);
        }
    }

    private void AddGrid()
    {
        var literals = DistinctLiterals(used);
        var (columns, others) = (literals[..(literals.Length / 2)], literals[(literals.Length / 2)..]);
        foreach (var other in others)
        {
            int[] rest = random.NextBool() ? [other] : [other, others[random.Below(others.Length)]];
            Array.ForEach(columns, column => Add([column, .. rest]));
        }
    }

    private void AddQuery()
    {
        var assumptions = Literals(random.Below(3) == 0 ? 0 : random.Below(5));
        if (random.NextBool())
        {
            calls.Add(new(CallKind.Solve, assumptions));
        }
        else
        {
            calls.Add(new(CallKind.Start, assumptions, 1 + random.Below(3000)));
        }

        for (var more = random.Below(5); more > 0; more--)
        {
            calls.Add(
                random.NextBool() ? new(CallKind.Reload, []) : new(CallKind.Continue, [], 1 + random.Below(20_000)));
        }
    }
}
