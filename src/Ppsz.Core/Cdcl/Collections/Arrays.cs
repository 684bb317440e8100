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
    /// Makes room for this many words and plenty more, and keeps only the first <paramref name="used"/>. The rest is
    /// not cleared, so the operating system backs it with memory only once it is written. Growing again would cost
    /// more, since it holds both arrays at once.
    /// </summary>
    public static void ReserveWords(ref int[] words, int used, long wanted)
    {
        if (words.Length < wanted)
        {
            var spare = Math.Max(wanted / 2, Math.Min(2 * wanted, 1 << 24));
            var larger = GC.AllocateUninitializedArray<int>(Math.Max(checked((int)wanted), Capped(wanted + spare)));
            words.AsSpan(0, used).CopyTo(larger);
            words = larger;
        }
    }

    private static int Capped(long length) => (int)Math.Min(length, Array.MaxLength);
}
