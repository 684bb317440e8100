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
internal sealed class TauImplication(ClauseSet clauses, int tau) : IImplication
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

    public long Ticks { get; private set; }

    /// <summary>The at most τ clauses that imply the last answer.</summary>
    public ReadOnlySpan<int> Witness => chosen.AsSpan(0, witnessLength);

    public Lit? Implied(int variable, ReadOnlySpan<sbyte> values, CancellationToken cancellation)
    {
        // A call that answered or was cancelled leaves its set behind.
        ReleaseSlots(0);
        Unbar(0);
        witnessLength = 0;
        TakeSlot(variable);
        Ticks++;

        // Small sets first: they cost next to nothing, and most forced variables have one.
        for (var halvings = BitOperations.Log2((uint)tau); halvings >= 0; halvings--)
        {
            budget = tau >> halvings;
            foreach (var value in (ReadOnlySpan<bool>)[true, false])
            {
                denial = Signs.Of(1, !value);
                if (Extend(0, default, denial, values, cancellation))
                {
                    return Lit.Of(variable, value);
                }
            }
        }

        return null;
    }

    /// <summary>Tries each clause that <paramref name="autarky"/> touches and does not satisfy as the set's next one.</summary>
    private bool Extend(int size, Signs occurring, Signs autarky, ReadOnlySpan<sbyte> values, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (slotsBefore, barredBefore) = (slots, barred.Count);
        for (var rest = autarky.Variables; rest != 0; rest &= rest - 1)
        {
            var candidates = clauses.ClausesWith(~LowestLiteral(rest, autarky));
            Ticks += 1 + candidates.Length;
            foreach (var clause in candidates)
            {
                if (isBarred[clause] || !Fits(clauses[clause], autarky | denial, values))
                {
                    continue;
                }

                isBarred[clause] = true;
                barred.Add(clause);
                (chosen[size], chosenSigns[size]) = (clause, Admit(clauses[clause], values));
                if (Completes(size + 1, occurring | chosenSigns[size], values, cancellation))
                {
                    return true;
                }

                ReleaseSlots(slotsBefore);
            }
        }

        Unbar(barredBefore);
        return false;
    }

    /// <summary>Whether the first <paramref name="size"/> chosen clauses are, or can grow into, an unsatisfiable set.</summary>
    private bool Completes(int size, Signs occurring, ReadOnlySpan<sbyte> values, CancellationToken cancellation)
    {
        Ticks += 4;
        var pure = occurring.True ^ occurring.False;
        var autarky = pure != 0 ? RarestPureLiteral(pure, occurring) : FindModel(size, default, cancellation);
        if (autarky is null)
        {
            witnessLength = size;
            return true;
        }

        return size < budget && Extend(size, occurring, autarky.Value, values, cancellation);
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
    private Signs? FindModel(int size, Signs model, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Ticks += size;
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
        return FindModel(size, model | Signs.Of(bit, value), cancellation)
            ?? FindModel(size, model | Signs.Of(bit, !value), cancellation);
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
