using System.Diagnostics;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>Where one run of a decoder or a walk stands.</summary>
internal enum RunState
{
    Running,
    Solved,
    Failed,
    OutOfBits,
}

/// <summary>
/// Liu's Algorithm 2, one variable at a time. Given bits without end, it is <c>Decode</c> of Scheder and Steinberger,
/// and the loop of PPSZ in Hertli, Moser and Scheder.
/// </summary>
/// <param name="assignment">The paper's a. It may start out non-empty, which runs Modify on F_a.</param>
/// <param name="heuristic">Decides line 6.</param>
/// <param name="guess">The paper's β: the value for a variable that is not forced.</param>
internal sealed class Modify(PartialAssignment assignment, Implication heuristic, Func<int, bool> guess)
{
    private int position;
    private int bitCount;
    private int bitsUsed;

    /// <summary>
    /// The paper's σ: the variables that the assignment leaves free at <see cref="Start"/>.
    /// </summary>
    public List<int> Order { get; } = [];

    /// <summary>How many variables have been guessed, which is also the place of the next bit in β.</summary>
    public int BitsUsed => bitsUsed;

    public void Start(int bits = int.MaxValue) => (position, bitsUsed, bitCount) = (0, 0, bits);

    public RunState Step()
    {
        // Line 12. A falsified clause stays falsified, so the answer need not wait for the end of the loop.
        if (assignment.IsFalsifying || position == Order.Count)
        {
            return assignment.IsFalsifying ? RunState.Failed : RunState.Solved;
        }

        // Lines 3 to 5. They come before line 6, so even a forced variable needs a bit to be left.
        if (bitsUsed == bitCount)
        {
            return RunState.OutOfBits;
        }

        // Lines 6 to 10.
        var variable = Order[position];
        Debug.Assert(assignment.IsFree(variable));
        if (heuristic.TryDecide(variable, assignment.Values, out var implied))
        {
            assignment.Add(implied ?? Lit.Of(variable, guess(variable)));
            bitsUsed += implied is null ? 1 : 0;
            position++;
        }

        return RunState.Running;
    }

    public void Serialize(StateStream state)
    {
        assignment.Serialize(state);
        state.Serialize(heuristic.Bookmark);
        state.Serialize(Order);
        state.Serialize(ref position);
        state.Serialize(ref bitCount);
        state.Serialize(ref bitsUsed);
    }
}
