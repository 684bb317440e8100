using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// The i-th instance of Liu's section 4: it goes through all combinations of i variables and all 2^i assignments of
/// each. It takes constant memory until it leaves its first combination. An instance above 62 never does, since that
/// would take more ticks than can be counted.
/// </summary>
/// <param name="size">The paper's i.</param>
/// <param name="variables">The paper's n.</param>
internal sealed class LiteralInstance(int size, int variables)
{
    private const int CountedBits = LoopPosition.CountedBits;

    // Empty for the first combination, which is 0, 1, 2, ….
    private int[] combination = [];
    private long combinationsDone;
    private long bits;
    private bool metCutoff;

    public int Size => size;

    public long Ticks { get; set; }

    /// <summary>Where derandomized PPSZ stands on the present assignment.</summary>
    public LoopPosition Position { get; set; } = LoopPosition.First;

    /// <summary>Whether it has been through all combinations.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Whether it has refuted all assignments of one combination, which leaves no solution.</summary>
    [field: NotSaved]
    public bool HasClosed { get; private set; }

    public InstanceProgress Progress => new(size, Ticks, combinationsDone, bits, Position.Round, Position.Order);

    /// <summary>One of the i literals of the present partial assignment.</summary>
    public Lit this[int place] =>
        Lit.Of(combination.Length == 0 ? place : combination[place], place < CountedBits && ((bits >> place) & 1) == 1);

    /// <summary>Moves to the next partial assignment, after the present one was refuted or else cut off.</summary>
    public void MoveOn(bool refuted)
    {
        Position = LoopPosition.First;
        metCutoff |= !refuted;
        bits++;
        if (size < CountedBits && bits == 1L << size)
        {
            (HasClosed, metCutoff, bits) = (!metCutoff, false, 0);
            NextCombination();
        }
    }

    public void Serialize(StateStream state)
    {
        state.SerializeArray(ref combination);
        state.Serialize(ref combinationsDone);
        state.Serialize(ref bits);
        state.Serialize(ref metCutoff);
        (Ticks, Position, IsFinished) = (state.Exchange(Ticks), state.Exchange(Position), state.Exchange(IsFinished));
    }

    /// <summary>
    /// The next combination in lexicographic order: the last variable that can move up does, and the rest follow it.
    /// </summary>
    private void NextCombination()
    {
        if (combinationsDone++ == 0)
        {
            combination = [.. Enumerable.Range(0, size)];
        }

        var place = size - 1;
        while (place >= 0 && combination[place] == variables - size + place)
        {
            place--;
        }

        IsFinished = place < 0;
        if (!IsFinished)
        {
            for (var next = combination[place] + 1; place < size; place++)
            {
                combination[place] = next++;
            }
        }
    }
}
