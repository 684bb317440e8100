using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

internal enum GateKind : byte
{
    And,
    Xor,

    /// <summary>If the first input then the second, else the third.</summary>
    IfThenElse,
}

/// <summary>
/// A literal that is a function of others. Once the inputs have values, clauses of the proof give the output its value
/// by unit propagation.
/// </summary>
/// <param name="Kind">Which function it is.</param>
/// <param name="Output">The literal.</param>
/// <param name="Start">Where its inputs start among those of all gates.</param>
/// <param name="Arity">How many inputs it has.</param>
internal readonly record struct Gate(GateKind Kind, Lit Output, int Start, ushort Arity);

/// <summary>The gates of a formula, and for each variable those that have it as an input.</summary>
internal sealed class Gates(int variableCount, int expected)
{
    private readonly List<Gate> gates = new(expected);
    private readonly List<Lit> inputs = new(2 * expected);

    // Each input is also a link in a list of its variable's uses. The lists are circular, so two join in constant time.
    private readonly List<(int Gate, int Next)> links = new(2 * expected);
    private readonly (int Last, int Count)[] uses = new (int, int)[variableCount];

    public int Count => gates.Count;

    public Gate this[int gate] => gates[gate];

    public ReadOnlySpan<Lit> InputsOf(Gate gate) => CollectionsMarshal.AsSpan(inputs).Slice(gate.Start, gate.Arity);

    public int UseCount(int variable) => uses[variable].Count;

    public void Add(GateKind kind, Lit output, params ReadOnlySpan<Lit> literals)
    {
        gates.Add(new Gate(kind, output, inputs.Count, checked((ushort)literals.Length)));
        foreach (var literal in literals)
        {
            links.Add((gates.Count - 1, inputs.Count));
            Join(literal.Variable, (inputs.Count, 1));
            inputs.Add(literal);
        }
    }

    /// <summary>Queues the gates that have the variable as an input.</summary>
    public void QueueUses(int variable, NumberQueue queue)
    {
        for (int link = uses[variable].Last, left = uses[variable].Count; left > 0; left--)
        {
            link = links[link].Next;
            queue.Add(links[link].Gate);
        }
    }

    /// <summary>Counts one variable's uses as another's, which now stands for it.</summary>
    public void MoveUses(int from, int to)
    {
        Join(to, uses[from]);
        uses[from] = default;
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(gates);
        state.Serialize(inputs);
        state.Serialize(links);
        state.Serialize(uses.AsSpan());
    }

    private void Join(int variable, (int Last, int Count) more)
    {
        ref var list = ref uses[variable];
        if (list.Count > 0 && more.Count > 0)
        {
            var all = CollectionsMarshal.AsSpan(links);
            (all[list.Last].Next, all[more.Last].Next) = (all[more.Last].Next, all[list.Last].Next);
        }

        list = (more.Count > 0 ? more.Last : list.Last, list.Count + more.Count);
    }
}
