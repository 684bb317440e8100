using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// An array that starts on a cache line. A vector that straddles two lines costs twice as much to load or store.
/// </summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int Line = 64;

    private readonly byte[] memory;
    private readonly int start;

    public AlignedArray(int length)
    {
        memory = GC.AllocateArray<byte>((length * Unsafe.SizeOf<T>()) + Line, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (Line - 1));
    }

    public ref T this[int index] => ref Unsafe.As<byte, T>(ref memory[start + (index * Unsafe.SizeOf<T>())]);

    public Span<T> First(int length) => MemoryMarshal.Cast<byte, T>(memory.AsSpan(start, length * Unsafe.SizeOf<T>()));
}
