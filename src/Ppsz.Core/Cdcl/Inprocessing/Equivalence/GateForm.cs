using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// What a gate computes, given the equivalences and values known so far, in a form that is the same for all gates that
/// compute the same. A small gate becomes a truth table over the variables that it depends on, in ascending order. So
/// an if-then-else whose branches have become equal, or an XOR with a constant input, needs no rule of its own. A wide
/// AND becomes its sorted inputs.
/// </summary>
internal sealed class GateForm(Trail trail, Equivalences equivalences)
{
    // No table of a small gate has its lowest bit set, because the output is negated instead.
    private const ulong WideAnd = 1;

    private readonly List<Lit> inputs = [];
    private readonly List<int> keys = [];
    private readonly NumberSort<int> sorter = new();
    private ulong table;

    /// <summary>The literal that has the form's value.</summary>
    public Lit Output { get; private set; }

    public bool IsFalse => table == 0;

    /// <summary>The literal that the output equals, if the gate has come down to one.</summary>
    public Lit? SoleInput => keys is [var variable] ? Lit.Of(variable, true) : null;

    public ulong Hash
    {
        get
        {
            var hash = new SplitMix(table).Next();
            foreach (var key in keys)
            {
                hash = new SplitMix(hash + (uint)key).Next();
            }

            return hash;
        }
    }

    public bool IsSameAs(GateForm other) =>
        table == other.table && CollectionsMarshal.AsSpan(keys).SequenceEqual(CollectionsMarshal.AsSpan(other.keys));

    public void Set(Gate gate, ReadOnlySpan<Lit> literals)
    {
        Output = equivalences.Find(gate.Output);
        inputs.Clear();
        keys.Clear();
        foreach (var literal in literals)
        {
            var root = equivalences.Find(literal);
            inputs.Add(root);
            if (trail.IsFree(root.Variable))
            {
                keys.Add(root.Variable);
            }
        }

        SortKeys();
        if (keys.Count > TruthTable.MostInputs)
        {
            SetWideAnd();
            return;
        }

        table = Evaluate(gate.Kind);
        for (var place = keys.Count - 1; place >= 0; place--)
        {
            if (!TruthTable.DependsOn(table, place))
            {
                keys.RemoveAt(place);
                table = Evaluate(gate.Kind);
            }
        }

        (table, Output) = (table & 1) == 0 ? (table, Output) : (~table, ~Output);
    }

    private void SetWideAnd()
    {
        var variables = keys.Count;
        keys.Clear();
        var hasFalseInput = false;
        foreach (var input in inputs)
        {
            hasFalseInput |= trail.IsFalse(input);
            if (trail.IsFree(input.Variable))
            {
                keys.Add(input.Code);
            }
        }

        // With more literals than variables, two of the inputs are opposite.
        SortKeys();
        table = hasFalseInput || keys.Count > variables ? 0 : WideAnd;
    }

    /// <summary>Sorts the keys and drops repeats.</summary>
    private void SortKeys()
    {
        var all = CollectionsMarshal.AsSpan(keys);
        sorter.Sort(all);
        var count = 0;
        foreach (var key in all)
        {
            if (count == 0 || all[count - 1] != key)
            {
                all[count++] = key;
            }
        }

        CollectionsMarshal.SetCount(keys, count);
    }

    private ulong Evaluate(GateKind kind)
    {
        if (kind == GateKind.IfThenElse)
        {
            var condition = ColumnOf(inputs[0]);
            return (condition & ColumnOf(inputs[1])) | (~condition & ColumnOf(inputs[2]));
        }

        var result = kind == GateKind.And ? ulong.MaxValue : 0;
        foreach (var input in inputs)
        {
            result = kind == GateKind.And ? result & ColumnOf(input) : result ^ ColumnOf(input);
        }

        return result;
    }

    /// <summary>A free variable that is no key makes no difference to the gate, and counts as false.</summary>
    private ulong ColumnOf(Lit literal)
    {
        if (keys.IndexOf(literal.Variable) is >= 0 and var place)
        {
            return TruthTable.Of(place, literal.Value);
        }

        var isTrue = trail.IsFree(literal.Variable) ? !literal.Value : trail.IsTrue(literal);
        return isTrue ? ulong.MaxValue : 0;
    }
}
