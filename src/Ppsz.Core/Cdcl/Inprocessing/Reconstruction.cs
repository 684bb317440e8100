using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Turns a model of the simplified formula into one of the caller's. It is a stack of removed clauses, each with a
/// witness: going down the stack, the witness is made true wherever its clause is false (Järvisalo, Heule and Biere,
/// 2012). When the caller uses an eliminated variable again, its clauses return from here (Fazekas, Biere and Scholl,
/// 2019).
/// </summary>
/// <param name="variables">The solver's variables.</param>
/// <param name="canRestore">Whether eliminated variables may be used again.</param>
internal sealed class Reconstruction(VariableMap variables, bool canRestore)
{
    // Set in the code of a witness, which is the first literal of its clause and so marks where it starts.
    private const int Witness = int.MinValue;

    // The codes of external literals.
    private int[] stack = [];

    /// <summary>Whether all clauses of an eliminated variable must come here, and must stay in the proof.</summary>
    public bool CanRestore => canRestore;

    public int Height { get; private set; }

    /// <summary>Whether <see cref="Restore"/> is due.</summary>
    public bool HasRevived { get; private set; }

    /// <summary>Pushes the clause of these internal literals, among which the witness may be again.</summary>
    public void Push(Lit witness, params ReadOnlySpan<Lit> literals)
    {
        Arrays.ReserveWords(ref stack, Height, Height + 1L + literals.Length);
        stack[Height++] = Witness | variables.ExternalOf(witness).Code;
        foreach (var literal in literals)
        {
            if (literal != witness)
            {
                stack[Height++] = variables.ExternalOf(literal).Code;
            }
        }
    }

    /// <summary>Notes that these external literals are in use again, if they were eliminated.</summary>
    public void Revive(ReadOnlySpan<Lit> literals)
    {
        foreach (var literal in literals)
        {
            HasRevived |= variables.Revive(literal);
        }

        Debug.Assert(canRestore || !HasRevived);
    }

    /// <summary>
    /// Moves the clauses of revived variables to a queue, and returns the ticks that this took. Their other variables
    /// are revived in turn; those were eliminated later, so one pass from the bottom finds all.
    /// </summary>
    public long Restore(ClauseQueue queue)
    {
        var (kept, height) = (0, Height);
        for (int start = 0, end; start < height; start = end)
        {
            for (end = start + 1; end < height && stack[end] >= 0; end++)
            {
            }

            var witness = new Lit(stack[start] & ~Witness);
            if (variables.IsReplaced(witness.Variable) || VariableMap.IsEliminated(variables.ImageOf(witness)))
            {
                stack.AsSpan(start..end).CopyTo(stack.AsSpan(kept));
                kept += end - start;
                continue;
            }

            stack[start] = witness.Code;
            var clause = MemoryMarshal.Cast<int, Lit>(stack.AsSpan(start..end));
            Revive(clause);
            queue.Add(clause, default);
        }

        (Height, HasRevived) = (kept, false);
        return 2L * height;
    }

    /// <summary>The values of all external variables.</summary>
    /// <param name="map">The variables of this solver, or of one that took its formula.</param>
    /// <param name="valueOf">The value of an internal variable of that map.</param>
    /// <param name="height">The <see cref="Height"/> that goes with the map.</param>
    /// <param name="random">Draws the values that no clause on the stack decides. Without it they are false.</param>
    public bool[] Extend(VariableMap map, Func<int, bool> valueOf, int height, SplitMix? random = null)
    {
        var coins = random.GetValueOrDefault();
        var model = new bool[map.ExternalCount];
        for (var variable = 0; variable < model.Length; variable++)
        {
            var image = map.ImageOf(Lit.Of(variable, true));
            model[variable] = VariableMap.IsInternal(image)
                ? valueOf(image.Variable) == image.Value
                : image == VariableMap.True
                    || (random is not null && VariableMap.IsEliminated(image) && coins.NextBool());
        }

        var isSatisfied = false;
        for (var place = height - 1; place >= 0; place--)
        {
            var literal = new Lit(stack[place] & ~Witness);
            isSatisfied |= model[literal.Variable] == literal.Value;
            if (stack[place] < 0)
            {
                model[literal.Variable] = isSatisfied ? model[literal.Variable] : literal.Value;
                isSatisfied = false;
            }
        }

        return model;
    }

    public void Serialize(StateStream state)
    {
        (Height, HasRevived) = (state.Exchange(Height), state.Exchange(HasRevived));
        state.SerializeStart(ref stack, Height);
    }
}
