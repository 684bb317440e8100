using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Cdcl;

/// <summary>A queue in which each of the numbers below a bound stands at most once.</summary>
internal sealed class NumberQueue(int bound)
{
    [NotSaved]
    private readonly bool[] isQueued = new bool[bound];

    private readonly Queue<int> queue = new(bound);

    public void Add(int number)
    {
        if (!isQueued[number])
        {
            isQueued[number] = true;
            queue.Enqueue(number);
        }
    }

    public bool TryTake(out int number)
    {
        if (!queue.TryDequeue(out number))
        {
            return false;
        }

        isQueued[number] = false;
        return true;
    }

    public void Serialize(StateStream state) => state.Serialize(queue, Add);
}
