using System.Runtime.CompilerServices;

namespace Ppsz.Core.Cdcl;

/// <summary>Arrays that grow with the solver's variables and clauses.</summary>
internal static class Arrays
{
    /// <summary>Makes the array at least this long. It keeps its items, and the new ones are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] items, int length)
    {
        if (items.Length < length)
        {
            Array.Resize(ref items, Math.Max(length, Capped(items.Length + (items.Length / 4L))));
        }
    }

    /// <summary>
    /// Makes room for this many words and half as many again, and keeps only the first <paramref name="used"/>. The
    /// rest is not cleared, so the operating system backs it with memory only once it is written.
    /// </summary>
    public static void ReserveWords(ref int[] words, int used, long wanted)
    {
        if (words.Length < wanted)
        {
            var larger = GC.AllocateUninitializedArray<int>(Math.Max(checked((int)wanted), Capped(wanted * 3 / 2)));
            words.AsSpan(0, used).CopyTo(larger);
            words = larger;
        }
    }

    private static int Capped(long length) => (int)Math.Min(length, Array.MaxLength);
}
