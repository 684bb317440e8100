using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Heuristics;

/// <summary>Exact τ-implication (Liu, Definition 2.1) without Remark 2.2's enumeration of all clause sets.</summary>
/// <remarks>
/// If τ clauses imply l, then with l false they hold a minimal unsatisfiable set. The search grows that set from the
/// clauses with l, guided by two facts. Such a set has fewer variables than clauses (Tarsi's lemma). And it has no
/// autarky, so whatever satisfies the touched clauses chosen so far must touch, and not satisfy, a clause still missing.
/// Clauses that contradict each other without l imply it only vacuously, and are not sought: no solution is left then.
/// </remarks>
internal sealed class TauImplication(ClauseSet clauses, int tau, Meter? meter = null) : Implication(meter)
{
    // The variables of the set have slots, which are the bits of a Signs. Slot 0 holds the variable in question.
    private readonly int[] variableIn = new int[tau];
    private readonly uint[] bitOf = new uint[clauses.VariableCount];
    private readonly int[] chosen = new int[tau];
    private readonly Signs[] chosenSigns = new Signs[tau];

    // A clause that is in the set, or that an earlier branch has covered, is not tried again.
    private readonly bool[] isBarred = new bool[clauses.ClauseCount];
    private readonly List<int> barred = [];

    private Signs denial;
    private int slots;
    private int budget;
    private int witnessLength;
    private long pause;

    /// <summary>The at most τ clauses that imply the last answer.</summary>
    public override ReadOnlySpan<int> Witness => chosen.AsSpan(0, witnessLength);

    // The bookmark is the chosen clauses, followed by the number of the attempt.
    protected override Lit? Pursue(int variable, ReadOnlySpan<sbyte> values)
    {
        ReleaseSlots(0);
        Unbar(0);
        TakeSlot(variable);
        (witnessLength, pause) = (0, Ticks + Meter.Allowance);

        // Both values under budgets that double up to τ: small sets cost next to nothing, and most witnesses are small.
        for (var attempt = Bookmark.Count > 0 ? Bookmark[^1] : (2 * BitOperations.Log2((uint)tau)) + 1; attempt >= 0; attempt--)
        {
            var literal = Lit.Of(variable, attempt % 2 == 1);
            (budget, denial) = (tau >> (attempt / 2), Signs.Of(1, !literal.Value));
            if (Extend(0, default, denial, values))
            {
                if (witnessLength > 0)
                {
                    return literal;
                }

                Bookmark.Add(attempt);
                break;
            }
        }

        return null;
    }

    /// <summary>
    /// Tries each clause that <paramref name="autarky"/> touches and does not satisfy as the set's next one. True if the
    /// search has found a witness or has paused.
    /// </summary>
    private bool Extend(int size, Signs occurring, Signs autarky, ReadOnlySpan<sbyte> values)
    {
        var (slotsBefore, barredBefore) = (slots, barred.Count);
        for (var rest = autarky.Variables; rest != 0; rest &= rest - 1)
        {
            var candidates = clauses.ClausesWith(~LowestLiteral(rest, autarky));
            Meter.Ticks += 1 + candidates.Length;
            foreach (var clause in candidates)
            {
                if (isBarred[clause] || !Fits(clauses[clause], autarky | denial, values))
                {
                    continue;
                }

                isBarred[clause] = true;
                barred.Add(clause);
                if (Bookmark.Count > 0 && clause != Bookmark[size])
                {
                    continue;
                }

                (chosen[size], chosenSigns[size]) = (clause, Admit(clauses[clause], values));
                if (Pauses(size + 1) || Completes(size + 1, occurring | chosenSigns[size], values))
                {
                    return true;
                }

                ReleaseSlots(slotsBefore);
            }
        }

        Unbar(barredBefore);
        return false;
    }

    /// <summary>Ends the way back to the bookmark, or sets a new one when the allowance is used up.</summary>
    private bool Pauses(int size)
    {
        if (Bookmark.Count == size + 1)
        {
            Bookmark.Clear();
            pause = Ticks + Meter.Allowance;
        }
        else if (Bookmark.Count == 0 && Ticks > pause)
        {
            Bookmark.AddRange(chosen.AsSpan(0, size));
            return true;
        }

        return false;
    }

    /// <summary>Like <see cref="Extend"/>, but the first <paramref name="size"/> chosen clauses may be a witness already.</summary>
    private bool Completes(int size, Signs occurring, ReadOnlySpan<sbyte> values)
    {
        Meter.Ticks += 4;
        var pure = occurring.True ^ occurring.False;
        if ((pure != 0 ? RarestPureLiteral(pure, occurring) : FindModel(size, default)) is { } autarky)
        {
            return size < budget && Extend(size, occurring, autarky, values);
        }

        witnessLength = size;
        return true;
    }

    /// <summary>Whether the clause is unsatisfied and leaves the set with fewer variables than the budget has clauses.</summary>
    private bool Fits(ReadOnlySpan<Lit> clause, Signs assumed, ReadOnlySpan<sbyte> values)
    {
        var room = budget - slots;
        foreach (var literal in clause)
        {
            var (value, bit) = (values[literal.Code], bitOf[literal.Variable]);
            room -= (value == 0) & (bit == 0) ? 1 : 0;
            if ((value > 0) | (room < 0) | ((bit & (literal.Value ? assumed.True : assumed.False)) != 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives the clause's free variables slots, and returns what is left of it without slot 0.</summary>
    private Signs Admit(ReadOnlySpan<Lit> clause, ReadOnlySpan<sbyte> values)
    {
        Signs signs = default;
        foreach (var literal in clause)
        {
            if (values[literal.Code] == 0)
            {
                if (bitOf[literal.Variable] == 0)
                {
                    TakeSlot(literal.Variable);
                }

                signs |= Signs.Of(bitOf[literal.Variable] & ~1u, literal.Value);
            }
        }

        return signs;
    }

    /// <summary>The pure literal whose negation is in the fewest clauses, which leaves the fewest branches.</summary>
    private Signs RarestPureLiteral(uint pure, Signs occurring)
    {
        var (best, fewest) = (default(Lit), int.MaxValue);
        for (; pure != 0; pure &= pure - 1)
        {
            var literal = LowestLiteral(pure, occurring);
            var count = clauses.ClausesWith(~literal).Length;
            if (count < fewest)
            {
                (best, fewest) = (literal, count);
            }
        }

        return Signs.Of(bitOf[best.Variable], best.Value);
    }

    /// <summary>Extends <paramref name="model"/> until it satisfies the chosen clauses, branching on a shortest one.</summary>
    private Signs? FindModel(int size, Signs model)
    {
        Meter.Ticks += size;
        var (shortest, length) = (default(Signs), int.MaxValue);
        foreach (var clause in chosenSigns.AsSpan(0, size))
        {
            var free = BitOperations.PopCount(clause.Variables & ~model.Variables);
            if (free < length && ((clause.True & model.True) | (clause.False & model.False)) == 0)
            {
                (shortest, length) = (clause, free);
            }
        }

        if (length is 0 or int.MaxValue)
        {
            return length == 0 ? null : model;
        }

        var bit = 1u << BitOperations.TrailingZeroCount(shortest.Variables & ~model.Variables);
        var value = (shortest.True & bit) != 0;
        return FindModel(size, model | Signs.Of(bit, value)) ?? FindModel(size, model | Signs.Of(bit, !value));
    }

    private Lit LowestLiteral(uint bits, Signs signs)
    {
        var slot = BitOperations.TrailingZeroCount(bits);
        return Lit.Of(variableIn[slot], ((signs.True >> slot) & 1) != 0);
    }

    private void TakeSlot(int variable)
    {
        bitOf[variable] = 1u << slots;
        variableIn[slots++] = variable;
    }

    private void ReleaseSlots(int kept)
    {
        while (slots > kept)
        {
            bitOf[variableIn[--slots]] = 0;
        }
    }

    private void Unbar(int kept)
    {
        foreach (var clause in CollectionsMarshal.AsSpan(barred)[kept..])
        {
            isBarred[clause] = false;
        }

        CollectionsMarshal.SetCount(barred, kept);
    }

    /// <summary>A set of literals over the slots: a clause, a partial assignment, or all that occur in some clauses.</summary>
    private readonly record struct Signs(uint True, uint False)
    {
        public uint Variables => True | False;

        public static Signs Of(uint bit, bool value) => value ? new(bit, 0) : new(0, bit);

        public static Signs operator |(Signs left, Signs right) => new(left.True | right.True, left.False | right.False);
    }
}
