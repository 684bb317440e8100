using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>Exact τ-implication (Liu, Definition 2.1) without Remark 2.2's enumeration of all clause sets.</summary>
/// <remarks>
/// If τ clauses imply l, then with l false they hold a minimal unsatisfiable set. The search grows that set from the
/// clauses with l, guided by two facts. Such a set has fewer variables than clauses (Tarsi's lemma). And it has no
/// autarky, an assignment that satisfies every clause in which it sets a variable. So an autarky of the clauses chosen
/// so far must shorten, without satisfying it, some clause that is still missing. Clauses that contradict each other
/// without l imply it only vacuously, and are not sought: no solution is left then.
/// </remarks>
internal sealed class TauImplication(ClauseSet clauses, int tau, Meter? meter = null) : Implication(meter)
{
    // The variables of the set have slots, which are the bits of a Signs. Slot 0 holds the variable in question.
    private readonly int[] variableIn = new int[tau];
    private readonly uint[] bitOf = new uint[clauses.VariableCount];
    private readonly int[] chosen = new int[tau];
    private readonly Signs[] chosenSigns = new Signs[tau];

    // The candidates for each place in the set, one list after the other. A candidate that has been tried is barred
    // from later places, since all sets with it have been searched.
    private readonly List<int> candidates = [];
    private readonly bool[] isBarred = new bool[clauses.ClauseCount];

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
        DropCandidates(0);
        TakeSlot(variable);
        (witnessLength, pause) = (0, Ticks + Meter.Allowance);

        // Try both values with sets of 1, 2, 4, … up to τ clauses. Most witnesses are small, and small sets are quick.
        for (var attempt = Bookmark.Count > 0 ? Bookmark[^1] : (2 * int.Log2(tau)) + 1; attempt >= 0; attempt--)
        {
            var literal = Lit.Of(variable, attempt % 2 == 1);
            (budget, denial) = (tau >> (attempt / 2), Signs.Of(1, !literal.Value));
            if (Extend(0, default, Collect(denial, int.MaxValue, values), values))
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
    /// Tries each of the last <paramref name="count"/> candidates as the set's next clause. True on a witness or a
    /// pause.
    /// </summary>
    private bool Extend(int size, Signs occurring, int count, ReadOnlySpan<sbyte> values)
    {
        var (slotsBefore, start) = (slots, candidates.Count - count);
        for (var place = start; place < start + count; place++)
        {
            var clause = candidates[place];
            isBarred[clause] = true;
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

        DropCandidates(start);
        return false;
    }

    /// <summary>
    /// Clears the bookmark when the search has got back to it. Sets a new one, and returns true, when it is time to
    /// pause.
    /// </summary>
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

    /// <summary>
    /// Whether the first <paramref name="size"/> chosen clauses are a witness, or lead to one or to a pause.
    /// </summary>
    private bool Completes(int size, Signs occurring, ReadOnlySpan<sbyte> values)
    {
        Meter.Ticks += 4;
        var pure = occurring.True ^ occurring.False;
        if ((pure != 0 ? RarestPureLiteral(pure, occurring) : Model(size)) is not { } autarky)
        {
            witnessLength = size;
            return true;
        }

        // In a dense formula, values for all slots leave far fewer clauses unsatisfied than one pure literal does.
        var count = size < budget ? Collect(autarky, int.MaxValue, values) : 0;
        if (count > 2 && Model(size) is { } model)
        {
            var fewer = Collect(model | Signs.Of(occurring.Variables & ~model.Variables, false), count, values);
            candidates.RemoveRange(
                candidates.Count - fewer - (fewer < count ? count : 0), fewer < count ? count : fewer);
            count = fewer;
        }

        return count > 0 && Extend(size, occurring, count, values);
    }

    private Signs? Model(int size) => default(Signs).ExtendToModel(chosenSigns.AsSpan(0, size), Meter);

    /// <summary>
    /// Appends up to <paramref name="most"/> clauses that the autarky touches and does not satisfy, and counts them.
    /// </summary>
    private int Collect(Signs autarky, int most, ReadOnlySpan<sbyte> values)
    {
        var start = candidates.Count;
        for (var rest = autarky.Variables; rest != 0 && candidates.Count - start < most; rest &= rest - 1)
        {
            var touched = clauses.ClausesWith(~LowestLiteral(rest, autarky));
            Meter.Ticks += 1 + touched.Length;
            foreach (var clause in touched)
            {
                if (!isBarred[clause] && Fits(clauses[clause], autarky | denial, values)
                    && candidates.Count - start < most)
                {
                    isBarred[clause] = true;
                    candidates.Add(clause);
                }
            }
        }

        Unbar(start);
        return candidates.Count - start;
    }

    /// <summary>
    /// Whether the clause is unsatisfied and leaves the set with fewer variables than the budget has clauses.
    /// </summary>
    private bool Fits(ReadOnlySpan<Lit> clause, Signs assumed, ReadOnlySpan<sbyte> values)
    {
        var room = budget - slots;
        var place = 0;
        for (; place < clause.Length; place++)
        {
            var literal = clause[place];
            var (value, bit) = (values[literal.Code], bitOf[literal.Variable]);
            room -= (value == 0) & (bit == 0) ? 1 : 0;
            if ((value > 0) | (room < 0) | ((bit & (literal.Value ? assumed.True : assumed.False)) != 0))
            {
                break;
            }
        }

        Meter.Ticks += place / 4;
        return place == clause.Length;
    }

    /// <summary>Gives the clause's free variables slots, and returns what is left of it without slot 0.</summary>
    private Signs Admit(ReadOnlySpan<Lit> clause, ReadOnlySpan<sbyte> values)
    {
        Meter.Ticks += clause.Length / 4;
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

    private Lit LowestLiteral(uint bits, Signs signs)
    {
        var slot = BitOperations.TrailingZeroCount(bits);
        return Lit.Of(variableIn[slot], ((signs.True >> slot) & 1) != 0);
    }

    private void TakeSlot(int variable)
    {
        Debug.Assert(slots < 32 && bitOf[variable] == 0);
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

    private void DropCandidates(int kept)
    {
        Unbar(kept);
        CollectionsMarshal.SetCount(candidates, kept);
    }

    private void Unbar(int start)
    {
        foreach (var clause in CollectionsMarshal.AsSpan(candidates)[start..])
        {
            isBarred[clause] = false;
        }
    }
}
