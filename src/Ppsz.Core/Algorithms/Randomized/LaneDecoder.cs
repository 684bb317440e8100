using System.Runtime.Intrinsics;
using Ppsz.Core.Algorithms.Parts;
using Ppsz.Core.Formulas;
using Ppsz.Core.Heuristics;
using Lanes = System.Runtime.Intrinsics.Vector512<ulong>;

namespace Ppsz.Core.Algorithms.Randomized;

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
    private readonly Queue<Lit> pending = [];
    private readonly bool[] isPending = new bool[2 * clauses.VariableCount];

    // Each row that the last propagation changed, as it was before.
    private readonly List<(Lit Literal, Lanes Row)> changed = [];
    private readonly bool[] isChanged = new bool[2 * clauses.VariableCount];
    private Lanes alive;

    /// <summary>The lanes that have falsified no clause.</summary>
    public Lanes Alive => alive;

    public static bool Supports(string? heuristic) => heuristic is "none" or "unit" or "probe";

    public void Start()
    {
        Array.Clear(rows);
        alive = Lanes.AllBitsSet;
        meter.Ticks += rows.Length + (probes ? clauses.ClauseCount : 0);
        for (var clause = 0; probes && clause < clauses.ClauseCount; clause++)
        {
            if (clauses[clause] is [var unit])
            {
                alive = Propagate(unit, alive);
            }
        }
    }

    /// <summary>Gives the variable its forced value in each lane, or else that lane's bit of <paramref name="guesses"/>.</summary>
    public void Assign(int variable, Lanes guesses)
    {
        var literal = Lit.Of(variable, true);
        var (mustBeTrue, mustBeFalse) = probes ? (Failing(~literal), Failing(literal)) : (Unit(literal), Unit(~literal));
        var value = forces ? mustBeTrue | (guesses & ~mustBeFalse) : guesses;
        alive &= ~((mustBeTrue & ~value) | (mustBeFalse & value));
        if (probes)
        {
            // What propagation sets now, a probe would force later, and a lane that it kills has no solution left.
            alive = Propagate(literal, alive & value) | Propagate(~literal, alive & ~value);
        }
        else
        {
            (rows[literal.Code], rows[(~literal).Code]) = (value, ~value);
        }
    }

    public bool[] ValuesIn(int lane) =>
        [.. Enumerable.Range(0, clauses.VariableCount).Select(variable => Has(rows[2 * variable], lane))];

    public static bool Has(Lanes lanes, int lane) => ((lanes.GetElement(lane / 64) >> (lane % 64)) & 1) == 1;

    public void Keep(Archive archive)
    {
        archive.KeepAll<Lanes>(rows);
        archive.Keep(ref alive);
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

    /// <summary>The lanes in which unit propagation refutes the literal.</summary>
    private Lanes Failing(Lit literal)
    {
        var failing = alive & ~Propagate(literal, alive);
        foreach (var (other, row) in changed)
        {
            rows[other.Code] = row;
        }

        return failing;
    }

    /// <summary>Makes the literal true in some lanes, propagates, and returns those of them that meet no conflict.</summary>
    private Lanes Propagate(Lit literal, Lanes lanes)
    {
        foreach (var (other, _) in changed)
        {
            isChanged[other.Code] = false;
        }

        changed.Clear();
        lanes &= ~rows[(~literal).Code];
        Set(literal, lanes);
        while (pending.TryDequeue(out var next))
        {
            isPending[next.Code] = false;
            foreach (var clause in clauses.ClausesWith(~next))
            {
                lanes = Visit(clauses[clause], lanes);
            }
        }

        return lanes;
    }

    /// <summary>Sets the clause's last literal in the lanes where it is unit, and returns those where it is not falsified.</summary>
    private Lanes Visit(ReadOnlySpan<Lit> clause, Lanes lanes)
    {
        meter.Ticks += clause.Length;
        var (allFalse, allButOneFalse) = (lanes, Lanes.Zero);
        foreach (var literal in clause)
        {
            var isFalse = rows[(~literal).Code];
            allButOneFalse = Vector512.ConditionalSelect(isFalse, allButOneFalse, allFalse);
            allFalse &= isFalse;
        }

        if (allButOneFalse != Lanes.Zero)
        {
            foreach (var literal in clause)
            {
                Set(literal, allButOneFalse & ~rows[(~literal).Code]);
            }
        }

        return lanes & ~allFalse;
    }

    private void Set(Lit literal, Lanes lanes)
    {
        ref var row = ref rows[literal.Code];
        if ((lanes & ~row) == Lanes.Zero)
        {
            return;
        }

        if (!isChanged[literal.Code])
        {
            isChanged[literal.Code] = true;
            changed.Add((literal, row));
        }

        if (!isPending[literal.Code])
        {
            isPending[literal.Code] = true;
            pending.Enqueue(literal);
        }

        row |= lanes;
    }
}
