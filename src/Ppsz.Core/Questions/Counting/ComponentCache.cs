using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Questions;

/// <summary>
/// The counts of components that have been met before, under their whole keys, so that no collision can give a wrong
/// count. It has two generations. When the young one is full, the old one is dropped and the young one takes its place.
/// An entry that is found in the old one is copied to the young one, so those in use survive.
/// </summary>
internal sealed class ComponentCache(long bytes)
{
    private Generation young = new(bytes / 2);
    private Generation old = new(bytes / 2);

    public bool TryFind(ReadOnlySpan<byte> key, out BigInteger count)
    {
        var hash = HashOf(key);
        if (young.TryFind(key, hash, out count))
        {
            return true;
        }

        var isOld = old.TryFind(key, hash, out count);
        if (isOld)
        {
            Add(key, count);
        }

        return isOld;
    }

    /// <summary>Adds a key that is not there. An entry that is too large for a generation is left out.</summary>
    public void Add(ReadOnlySpan<byte> key, BigInteger count)
    {
        var hash = HashOf(key);
        if (!young.TryAdd(key, hash, count) && !young.IsEmpty)
        {
            (young, old) = (old, young);
            young.Clear();
            young.TryAdd(key, hash, count);
        }
    }

    public void Serialize(StateStream state)
    {
        young.Serialize(state);
        old.Serialize(state);
    }

    private static int HashOf(ReadOnlySpan<byte> key) => (int)XxHash3.HashToUInt64(key);

    /// <param name="Hash">That of the key.</param>
    /// <param name="End">Where the entry's header ends and its key starts, or 0 in an empty slot.</param>
    private readonly record struct Slot(int Hash, int End);

    private readonly record struct Header(int KeyLength, int CountLength)
    {
        public const int Size = 8;
    }

    /// <summary>Entries one after another in an array, and a table with linear probing that points at them.</summary>
    private sealed class Generation(long bytes)
    {
        private const int SlotBytes = 8;

        // A quarter of the memory is for the table.
        private readonly int mostEntryBytes = (int)Math.Clamp(bytes / 4 * 3, 0, Array.MaxLength);
        private readonly long mostSlots = Math.Min(bytes / 4 / SlotBytes, 1 << 27);
        private byte[] entries = [];
        private Slot[] slots = new Slot[1];
        private int used;
        private int count;

        public bool IsEmpty => count == 0;

        public bool TryFind(ReadOnlySpan<byte> key, int hash, out BigInteger found)
        {
            for (var place = HomeOf(hash); slots[place] is { End: > 0 } slot; place = After(place))
            {
                if (slot.Hash == hash && HeaderOf(slot) is var header
                    && key.SequenceEqual(entries.AsSpan(slot.End, header.KeyLength)))
                {
                    found = new BigInteger(entries.AsSpan(slot.End + key.Length, header.CountLength));
                    return true;
                }
            }

            found = default;
            return false;
        }

        public bool TryAdd(ReadOnlySpan<byte> key, int hash, BigInteger value)
        {
            var header = new Header(key.Length, value.GetByteCount());
            var end = (long)used + Header.Size + key.Length + header.CountLength;
            var neededSlots = 2 + (count * 3L / 2);
            if (end > mostEntryBytes || neededSlots > mostSlots)
            {
                return false;
            }

            if (end > entries.Length)
            {
                Array.Resize(ref entries, (int)Math.Min(2 * end, mostEntryBytes));
            }

            if (neededSlots > slots.Length)
            {
                Rehash((int)Math.Min(2 * neededSlots, mostSlots));
            }

            MemoryMarshal.Write(entries.AsSpan(used), in header);
            key.CopyTo(entries.AsSpan(used + Header.Size));
            value.TryWriteBytes(entries.AsSpan(used + Header.Size + key.Length), out _);
            Place(new Slot(hash, used + Header.Size));
            (used, count) = ((int)end, count + 1);
            return true;
        }

        public void Clear()
        {
            Array.Clear(slots);
            (used, count) = (0, 0);
        }

        public void Serialize(StateStream state)
        {
            state.Serialize(ref used);
            state.Serialize(ref count);
            state.SerializeStart(ref entries, used);
            state.SerializeArray(ref slots);
        }

        private Header HeaderOf(Slot slot) => MemoryMarshal.Read<Header>(entries.AsSpan(slot.End - Header.Size));

        private int HomeOf(int hash) => (int)(((long)(uint)hash * slots.Length) >> 32);

        private int After(int place) => place + 1 == slots.Length ? 0 : place + 1;

        private void Place(Slot slot)
        {
            var place = HomeOf(slot.Hash);
            while (slots[place].End > 0)
            {
                place = After(place);
            }

            slots[place] = slot;
        }

        private void Rehash(int length)
        {
            (var before, slots) = (slots, new Slot[length]);
            foreach (var slot in before)
            {
                if (slot.End > 0)
                {
                    Place(slot);
                }
            }
        }
    }
}
