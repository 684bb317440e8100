using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;
using Lanes = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Ppsz.Core.Papers;

/// <summary>
/// 512 runs of Modify under one order, one in each bit of a vector, for the heuristics <c>none</c>, <c>unit</c> and
/// <c>probe</c>. A literal's row holds the lanes in which it is true. Each lane ends as the scalar run would.
/// </summary>
internal sealed class LaneDecoder(ClauseSet clauses, string? heuristic, Meter meter)
{
    public const int LaneCount = 512;

    private readonly bool forces = heuristic != "none";
    private readonly bool probes = heuristic == "probe";
    private readonly Lanes[] rows = new Lanes[2 * clauses.VariableCount];

    [NotSaved]
    private readonly Queue<Lit> pending = [];

    [NotSaved]
    private readonly bool[] isPending = new bool[2 * clauses.VariableCount];

    private readonly LongClauseQueue longClauses = new(clauses);

    // Each row that the last propagation changed, as it was before.
    [NotSaved]
    private readonly List<(Lit Literal, Lanes Row)> changed = [];

    [NotSaved]
    private readonly bool[] isChanged = new bool[2 * clauses.VariableCount];

    private Lanes alive;

    /// <summary>The lanes that have falsified no clause.</summary>
    public Lanes Alive => alive;

    public static bool Supports(string? heuristic) => heuristic is "none" or "unit" or "probe";

    public void Start()
    {
        Array.Clear(rows);
        longClauses.Clear();
        alive = Lanes.AllBitsSet;
        meter.Ticks += rows.Length + (probes ? clauses.ClauseCount : 0);
        for (var clause = 0; probes && clause < clauses.ClauseCount; clause++)
        {
            if (clauses[clause] is [var unit])
            {
                alive = Propagate(unit, Lanes.AllBitsSet, alive);
            }
        }
    }

    /// <summary>
    /// Gives the variable its forced value in each lane, or else that lane's bit of <paramref name="guesses"/>.
    /// </summary>
    public void Assign(int variable, Lanes guesses)
    {
        var literal = Lit.Of(variable, true);
        if (probes)
        {
            Probe(literal, guesses);
            return;
        }

        var (mustBeTrue, mustBeFalse) = (Unit(literal), Unit(~literal));
        var value = forces ? mustBeTrue | (guesses & ~mustBeFalse) : guesses;
        alive &= ~((mustBeTrue & ~value) | (mustBeFalse & value));
        (rows[literal.Code], rows[(~literal).Code]) = (value, ~value);
    }

    public bool[] ValuesIn(int lane) =>
        [.. Enumerable.Range(0, clauses.VariableCount).Select(variable => Has(rows[2 * variable], lane))];

    public static bool Has(Lanes lanes, int lane) => ((lanes.GetElement(lane / 64) >> (lane % 64)) & 1) == 1;

    public void Serialize(StateStream state)
    {
        state.Serialize(rows.AsSpan());
        state.Serialize(ref alive);
        longClauses.Serialize(state);
    }

    /// <summary>The lanes in which some clause has all literals false but this one.</summary>
    private Lanes Unit(Lit literal)
    {
        var unit = Lanes.Zero;
        foreach (var clause in clauses.ClausesWith(literal))
        {
            var othersFalse = Lanes.AllBitsSet;
            meter.Ticks += clauses[clause].Length;
            foreach (var other in clauses[clause])
            {
                othersFalse &= other == literal ? Lanes.AllBitsSet : rows[(~other).Code];
            }

            unit |= othersFalse;
        }

        return unit;
    }

    /// <summary>
    /// Probes only the guessed value: if that does not fail, the variable takes it whether or not the other value would
    /// fail. The literals that its propagation sets are kept, since later probes would force them anyway.
    /// </summary>
    private void Probe(Lit literal, Lanes guesses)
    {
        var failed = alive & ~Propagate(literal, guesses, alive);
        if (failed != Lanes.Zero)
        {
            foreach (var (other, row) in changed)
            {
                rows[other.Code] = Vector512.ConditionalSelect(failed, row, rows[other.Code]);
            }

            alive = (alive & ~failed) | Propagate(literal, ~guesses, failed);
        }
    }

    /// <summary>
    /// Gives the literal a value in each of some lanes, propagates, and returns those that meet no conflict.
    /// </summary>
    private Lanes Propagate(Lit literal, Lanes value, Lanes lanes)
    {
        foreach (var (other, _) in changed)
        {
            isChanged[other.Code] = false;
        }

        Debug.Assert(pending.Count == 0);
        changed.Clear();
        lanes &= ~Vector512.ConditionalSelect(value, rows[(~literal).Code], rows[literal.Code]);
        Set(literal, lanes & value);
        Set(~literal, lanes & ~value);
        while (true)
        {
            while (pending.TryDequeue(out var next))
            {
                isPending[next.Code] = false;
                lanes = Shorten(~next, lanes);
            }

            if (!longClauses.TryTake(out var clause))
            {
                return lanes;
            }

            lanes &= ~Visit(clauses[clause], lanes);
        }
    }

    /// <summary>
    /// Visits the clauses of a literal that has become false in some lanes, and returns the lanes without a conflict.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Shorten(Lit literal, Lanes lanes)
    {
        var shortened = rows[(~literal).Code] & lanes;
        var falsified = Lanes.Zero;
        var occurrences = clauses.ClausesWith(literal);
        meter.Ticks += 4 + (4L * occurrences.Length);
        foreach (var clause in occurrences)
        {
            if (clauses[clause] is not [var first, var second, var third])
            {
                if (clauses[clause].Length > LongClauses.LongestShort)
                {
                    longClauses.Shorten(clause, clauses[clause].Length);
                }
                else
                {
                    falsified |= Visit(clauses[clause], shortened);
                }

                continue;
            }

            // Visit, written out for the two other literals of a 3-clause. This is the hot loop.
            var one = new Lit(first == literal ? third.Code : first.Code);
            var other = new Lit(first.Code ^ second.Code ^ third.Code ^ literal.Code ^ one.Code);
            var forOne = shortened & rows[(~other).Code] & ~rows[one.Code];
            var forOther = shortened & rows[(~one).Code] & ~rows[other.Code];
            if ((forOne | forOther) != Lanes.Zero)
            {
                falsified |= forOne & forOther;
                Set(one, forOne & ~forOther);
                Set(other, forOther & ~forOne);
            }
        }

        return lanes & ~falsified;
    }

    /// <summary>
    /// Sets the clause's last literal in the lanes where it is unit, and returns those where it is falsified.
    /// </summary>
    private Lanes Visit(ReadOnlySpan<Lit> clause, Lanes lanes)
    {
        meter.Ticks += 2 * clause.Length;
        var (allFalse, unit) = (lanes, Lanes.Zero);
        foreach (var literal in clause)
        {
            var isFalse = rows[(~literal).Code];
            unit = Vector512.ConditionalSelect(isFalse, unit, allFalse & ~rows[literal.Code]);
            allFalse &= isFalse;
        }

        if (unit != Lanes.Zero)
        {
            foreach (var literal in clause)
            {
                Set(literal, unit & ~rows[(~literal).Code]);
            }
        }

        return allFalse;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(Lit literal, Lanes lanes)
    {
        ref var row = ref rows[literal.Code];
        if ((lanes & ~row) != Lanes.Zero && !isPending[literal.Code])
        {
            Enqueue(literal);
        }

        row |= lanes;
    }

    private void Enqueue(Lit literal)
    {
        isPending[literal.Code] = true;
        pending.Enqueue(literal);
        if (!isChanged[literal.Code])
        {
            isChanged[literal.Code] = true;
            changed.Add((literal, rows[literal.Code]));
        }
    }
}
