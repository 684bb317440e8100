using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Turns a model of a simplified formula into one of the original. It is a stack of removed clauses, each with a
/// witness: going down the stack, the witness is made true wherever its clause is false (Järvisalo, Heule and Biere,
/// 2012).
/// </summary>
internal sealed class Reconstruction(int variableCount)
{
    public int VariableCount => variableCount;

    /// <summary>The original number of each variable of the simplified formula, in ascending order.</summary>
    public List<int> Kept { get; } = [];

    /// <summary>For each clause, the codes of its witness and its other literals, and then their number.</summary>
    public List<int> Stack { get; } = [];

    /// <summary>
    /// Pushes the clause that consists of <paramref name="witness"/> and <paramref name="literals"/>.
    /// </summary>
    public void Push(Lit witness, params ReadOnlySpan<Lit> literals)
    {
        Stack.Add(witness.Code);
        Stack.AddRange(MemoryMarshal.Cast<Lit, int>(literals));
        Stack.Add(literals.Length + 1);
    }

    public bool[] Extend(ReadOnlySpan<bool> values)
    {
        var model = new bool[variableCount];
        for (var variable = 0; variable < Kept.Count; variable++)
        {
            model[Kept[variable]] = values[variable];
        }

        for (var rest = CollectionsMarshal.AsSpan(Stack); !rest.IsEmpty; rest = rest[..^(rest[^1] + 1)])
        {
            var clause = MemoryMarshal.Cast<int, Lit>(rest[^(rest[^1] + 1)..^1]);
            var satisfied = false;
            foreach (var literal in clause)
            {
                satisfied |= model[literal.Variable] == literal.Value;
            }

            if (!satisfied)
            {
                model[clause[0].Variable] = clause[0].Value;
            }
        }

        return model;
    }
}
