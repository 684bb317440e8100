using Ppsz.Core.Papers;

namespace Ppsz.Core.Tests.Papers;

internal static class Decoding
{
    public static RunState Finish(Modify modify, IEnumerable<int> order, int bits = int.MaxValue)
    {
        modify.Order.AddRange(order);
        modify.Start(bits);
        return Finish(modify.Step);
    }

    public static RunState Finish(Func<RunState> step)
    {
        var state = RunState.Running;
        while (state == RunState.Running)
        {
            state = step();
        }

        return state;
    }
}
