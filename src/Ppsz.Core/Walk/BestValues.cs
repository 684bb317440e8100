using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Walk;

/// <summary>
/// The values at which a walk broke the fewest clauses. When the walk does better, only the variables that it has
/// flipped since then are copied.
/// </summary>
/// <param name="current">The walk's values, which it goes on changing.</param>
internal sealed class BestValues(bool[] current)
{
    private readonly bool[] isFlipped = new bool[current.Length];
    private readonly List<int> flipped = [];
    private int fewestBroken = int.MaxValue;

    public bool[] Values { get; } = [.. current];

    public void Reset()
    {
        current.CopyTo(Values);
        fewestBroken = int.MaxValue;
    }

    public void NoteFlip(int variable, int broken)
    {
        if (!isFlipped[variable])
        {
            isFlipped[variable] = true;
            flipped.Add(variable);
        }

        if (broken < fewestBroken)
        {
            fewestBroken = broken;
            foreach (var changed in flipped)
            {
                (Values[changed], isFlipped[changed]) = (current[changed], false);
            }

            flipped.Clear();
        }
    }

    public void Serialize(StateStream state)
    {
        state.Serialize(Values);
        state.Serialize(isFlipped);
        state.Serialize(flipped);
        state.Serialize(ref fewestBroken);
    }
}
