using System.Runtime.InteropServices;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Search;

public sealed class CheckpointTests
{
    private const int Block = 1 << 16;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_state_that_no_array_can_hold_is_a_lack_of_memory()
    {
        AssertTooLarge<byte>(int.MaxValue);
        AssertTooLarge<long>(1 << 28);
    }

    [Fact]
    public void A_stream_takes_a_state_of_any_size()
    {
        var (piece, written) = (new byte[1 << 20], 0L);
        Checkpoint.Seal([], Stream.Null, state =>
        {
            for (; written <= int.MaxValue; written = state.Written)
            {
                state.Serialize(piece.AsSpan());
            }
        }, Token);
        Assert.Equal(1L << 31, written);
    }

    [Theory]
    [InlineData(Block - 1)]
    [InlineData(Block)]
    [InlineData((2 * Block) + 1)]
    public void A_state_comes_back_whole_or_not_at_all_wherever_its_blocks_end(int size)
    {
        var (saved, loaded) = (new byte[size], new byte[size]);
        new Random(size).NextBytes(saved);
        var checkpoint = Checkpoint.Seal([], state => state.Serialize(saved.AsSpan()));
        Open(checkpoint);
        Assert.Equal(saved, loaded);
        foreach (var cut in new[] { 1, 8, 9, size / 2 })
        {
            Assert.Contains("cut short", Assert.Throws<CheckpointException>(() => Open(checkpoint[..^cut])).Message);
        }

        void Open(byte[] bytes) =>
            Checkpoint.Open([], new MemoryStream(bytes), state => state.Serialize(loaded.AsSpan()), Token);
    }

    [Fact]
    public void A_search_goes_on_alike_from_a_stream_and_after_a_cancelled_save()
    {
        var options = new SolveOptions { TickLimit = 20_000_000 };
        using var search = Solver.Start(HardFormulas.Pigeons, options, cancellation: Token);
        search.Advance(10_000_000, Token);
        using var stream = new MemoryStream();
        Assert.Throws<OperationCanceledException>(() => search.SaveTo(Stream.Null, new CancellationToken(true)));
        Assert.True(search.SaveTo(stream, Token));
        stream.Position = 0;
        using var restored = Solver.RestoreFrom(HardFormulas.Pigeons, options, stream, cancellation: Token);

        search.Advance(long.MaxValue, Token);
        restored.Advance(long.MaxValue, Token);
        Assert.Equal((search.Ticks, search.Progress.Learning), (restored.Ticks, restored.Progress.Learning));
    }

    /// <summary>The span only claims its length, which is safe because it is refused before it is read.</summary>
    private static void AssertTooLarge<T>(int length)
        where T : unmanaged => Assert.Throws<InsufficientMemoryException>(() => Checkpoint.Seal(
            new byte[32], state => state.Serialize(MemoryMarshal.CreateSpan(ref (new T[1])[0], length))));
}
