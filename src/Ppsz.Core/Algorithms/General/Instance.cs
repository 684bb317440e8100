using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Where one of the n+1 instances stands: on a choice of variables, an assignment of them, a stage and an order. That
/// names one run, a tree that is grown from scratch. Between runs these few numbers are all that an instance keeps.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct Instance
{
    /// <summary>
    /// The bits of <see cref="Assignment"/>. An instance that fixes so many variables or more stays on its first
    /// choice, since leaving it would take more ticks than can be counted.
    /// </summary>
    public const int CountedBits = 63;

    /// <summary>Stages stop here. By then every order that has a 64-bit number gets some work.</summary>
    private const int LastStage = 127;

    public long Ticks;
    public long Choice;
    public long Assignment;
    public int Stage;
    public long Order;

    /// <summary>How many orders of this stage finished their tree, meeting the cutoff.</summary>
    public long OrdersCut;

    /// <summary>Whether some assignment of this choice was left without being refuted.</summary>
    public bool HasGap;

    /// <summary>Whether it has been through every choice.</summary>
    public bool IsRetired;

    /// <summary>
    /// The units of work for this run: in stage s, order j gets 2^s / (j+1)², or <see cref="long.MaxValue"/> if more.
    /// </summary>
    public readonly long Units =>
        long.CreateSaturating((UInt128.One << Stage) / (ulong)(Order + 1) / (ulong)(Order + 1));

    /// <summary>Moves on after a run that ran out of ticks or met the cutoff.</summary>
    public void NextRun(bool metCutoff, long orders, int fixedVariables)
    {
        Debug.Assert(OrdersCut <= Order && Order < orders);
        OrdersCut += metCutoff ? 1 : 0;
        Order++;
        if (OrdersCut == orders)
        {
            HasGap = true;
            NextAssignment(fixedVariables);
        }
        else if (Order == orders || Units == 0)
        {
            (Stage, Order, OrdersCut) = (Math.Min(Stage + 1, LastStage), 0, 0);
        }
    }

    /// <summary>
    /// Moves to the next assignment, and returns whether that completes a choice whose assignments are all refuted.
    /// </summary>
    public bool NextAssignment(int fixedVariables)
    {
        (Assignment, Stage, Order, OrdersCut) = (Assignment + 1, 0, 0, 0);
        if (fixedVariables >= CountedBits || Assignment < 1L << fixedVariables)
        {
            return false;
        }

        var refuted = !HasGap;
        (Choice, Assignment, HasGap) = (Choice + 1, 0, false);
        return refuted;
    }
}
