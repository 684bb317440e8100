using System.Runtime.InteropServices;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Search;

public sealed class CheckpointTests
{
    [Fact]
    public void A_state_that_no_array_can_hold_is_a_lack_of_memory()
    {
        AssertTooLarge<byte>(int.MaxValue);
        AssertTooLarge<long>(1 << 28);
    }

    /// <summary>The span only claims its length, which is safe because it is refused before it is read.</summary>
    private static void AssertTooLarge<T>(int length)
        where T : unmanaged => Assert.Throws<InsufficientMemoryException>(() => Checkpoint.Seal(
            new byte[32], state => state.Serialize(MemoryMarshal.CreateSpan(ref (new T[1])[0], length))));
}
