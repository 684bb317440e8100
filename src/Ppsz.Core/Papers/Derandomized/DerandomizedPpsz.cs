using System.Runtime.InteropServices;
using Ppsz.Core.Bounds;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>Where the three loops of Algorithm 3 stand.</summary>
/// <param name="Round">The paper's i, the length of β.</param>
/// <param name="Bits">β, with its first bit lowest.</param>
/// <param name="Order">The index of σ in Σ.</param>
/// <param name="RanOutOfBits">Whether some β of this round was too short under order 0.</param>
internal readonly record struct LoopPosition(int Round, long Bits = 0, long Order = 0, bool RanOutOfBits = false)
{
    /// <summary>The bits of a counter that is a <see cref="long"/> and never negative.</summary>
    public const int CountedBits = 63;

    public static LoopPosition First => new(Round: 1);
}

/// <summary>
/// Liu's Algorithm 3, dPPSZ(F_a, Σ), with Σ from Algorithm 4. It fails only by refuting F_a, which the paper, assuming
/// a solution, has no need of: if every β of a round ends in a falsified clause under one order, there is no solution.
/// </summary>
internal sealed class DerandomizedPpsz
{
    private readonly SearchContext context;
    private readonly Meter meter;
    private readonly Func<int, long> mostOrders;
    private readonly Modify modify;
    private readonly List<int> variables = [];
    private HashFamily family = new(0, 1);
    private LoopPosition at;
    private bool isModifying;

    /// <param name="context">The formula and τ.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="mostOrders">How many orders of Σ a round may try. The paper tries all.</param>
    public DerandomizedPpsz(SearchContext context, Meter meter, Func<int, long> mostOrders)
    {
        (this.context, this.meter, this.mostOrders) = (context, meter, mostOrders);
        Assignment = new PartialAssignment(context.Clauses, meter);
        modify = new Modify(Assignment, new TauImplication(context.Clauses, context.Tau, meter), _ => NextBit());
    }

    /// <summary>The partial assignment a at <see cref="Enter"/>, and the solution once there is one.</summary>
    [field: NotSaved]
    public PartialAssignment Assignment { get; }

    public LoopPosition Position => at;

    /// <summary>
    /// Whether a call of Modify is under way. Between two, <see cref="Position"/> is all the state there is.
    /// </summary>
    public bool IsModifying => isModifying;

    /// <summary>The proof's q: if F_a has exactly one solution, some order needs no more guesses.</summary>
    public int ProvenCutoff => Cutoff.Guesses(variables.Count, context.K, Independence);

    /// <summary>Line 1 of Algorithm 4, which takes τ from the variables that it is given.</summary>
    private int Independence =>
        context.Options.Tau is { } tau ? Math.Clamp(variables.Count, 1, tau) : Cutoff.Tau(variables.Count);

    /// <summary>
    /// Turns to F_a for the present <see cref="Assignment"/>, with the loops at <paramref name="position"/>.
    /// </summary>
    public void Enter(LoopPosition position)
    {
        variables.Clear();
        variables.AddRange(Enumerable.Range(0, context.Clauses.VariableCount).Where(Assignment.IsFree));
        meter.Ticks += context.Clauses.VariableCount;
        (family, at) = (new HashFamily(variables.Count, Independence), position);
    }

    public RunState Step()
    {
        if (!isModifying)
        {
            StartModify();
        }

        // Lines 4 to 6.
        var state = modify.Step();
        if (state is RunState.Running or RunState.Solved)
        {
            return state;
        }

        isModifying = false;
        at = at with { RanOutOfBits = at.RanOutOfBits || (state == RunState.OutOfBits && at.Order == 0) };

        // Line 3: the next σ.
        if (at.Order + 1 < Math.Min(family.Size, mostOrders(at.Round)))
        {
            at = at with { Order = at.Order + 1 };
        }

        // Line 2: the next β. A round of 63 bits never ends, since that would take more ticks than can be counted.
        else if (at.Round >= LoopPosition.CountedBits || at.Bits + 1 < 1L << at.Round)
        {
            at = at with { Bits = at.Bits + 1, Order = 0 };
        }

        // Line 1: the next round. Round n cannot run out of bits, so it is the last.
        else if (at.RanOutOfBits)
        {
            at = new LoopPosition(at.Round + 1);
        }
        else
        {
            return RunState.Failed;
        }

        return RunState.Running;
    }

    public void Serialize(StateStream stream)
    {
        modify.Serialize(stream);
        stream.Serialize(variables);
        stream.Serialize(ref at);
        stream.Serialize(ref isModifying);
        family = new HashFamily(variables.Count, Independence);
    }

    /// <summary>Makes σ by lines 5 to 9 of Algorithm 4, and takes the assignment back to a.</summary>
    private void StartModify()
    {
        CollectionsMarshal.SetCount(modify.Order, variables.Count);
        var order = CollectionsMarshal.AsSpan(modify.Order);
        family.Sort(at.Order, order);
        foreach (ref var index in order)
        {
            index = variables[index];
        }

        meter.Ticks += 2L * variables.Count * Cutoff.Tau(variables.Count);
        Assignment.Undo(context.Clauses.VariableCount - variables.Count);
        modify.Start(at.Round);
        isModifying = true;
    }

    private bool NextBit() => ((at.Bits >> modify.BitsUsed) & 1) == 1;
}
