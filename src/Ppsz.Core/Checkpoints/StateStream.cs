using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Ppsz.Core.Checkpoints;

/// <summary>
/// Writes state to a checkpoint or reads it back. A class lists its state once, in a <c>Serialize</c> method that
/// serves both directions, so that saving and loading cannot drift apart.
/// </summary>
/// <param name="blocks">The checkpoint, or null if the bytes are only counted.</param>
/// <param name="isLoading">Whether it is read.</param>
/// <param name="cancellation">For the work that saving or loading takes.</param>
internal sealed class StateStream(HashedBlocks? blocks, bool isLoading, CancellationToken cancellation = default)
{
    /// <summary>The bytes saved so far.</summary>
    public long Written { get; private set; }

    /// <summary>
    /// Whether only the size is wanted, for the limit on memory. A class may then leave out what is slow to save, as
    /// long as the size does not depend on when the search was saved or restored.
    /// </summary>
    public bool IsMeasuring { get; init; }

    public bool IsLoading => isLoading;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Returns <paramref name="value"/> when saving, and what was saved in its place when loading.</summary>
    public T Exchange<T>(T value)
        where T : unmanaged
    {
        Serialize(ref value);
        return value;
    }

    public void Serialize<T>(ref T value)
        where T : unmanaged => Serialize(new Span<T>(ref value));

    /// <summary>Serializes items whose number both sides know.</summary>
    public void Serialize<T>(Span<T> items)
        where T : unmanaged
    {
        // A span of bytes cannot be longer than 2 GiB.
        for (int count; !items.IsEmpty; items = items[count..])
        {
            count = Math.Min(items.Length, 1 << 20);
            var bytes = MemoryMarshal.AsBytes(items[..count]);
            if (isLoading)
            {
                blocks!.Read(bytes);
            }
            else
            {
                Written += bytes.Length;
                blocks?.Write(bytes);
            }
        }
    }

    public void Serialize<T>(List<T> items)
        where T : unmanaged
    {
        CollectionsMarshal.SetCount(items, Exchange(items.Count));
        Serialize(CollectionsMarshal.AsSpan(items));
    }

    /// <summary>Saves the items of any collection, or hands the loaded ones to an empty one in that order.</summary>
    public void Serialize<T>(IEnumerable<T> items, Action<T> add)
        where T : unmanaged
    {
        T[] all = [.. items];
        SerializeArray(ref all);
        Array.ForEach(isLoading ? all : [], add);
    }

    /// <summary>Serializes an array together with its length.</summary>
    public void SerializeArray<T>(ref T[] items)
        where T : unmanaged
    {
        var length = Exchange(items.Length);
        items = isLoading ? new T[length] : items;
        Serialize(items.AsSpan());
    }

    /// <summary>Serializes the start of an array that has spare room. Loading makes the array long enough.</summary>
    public void SerializeStart<T>(ref T[] items, int length)
        where T : unmanaged
    {
        if (items.Length < length)
        {
            items = new T[length];
        }

        Serialize(items.AsSpan(0, length));
    }

    /// <summary>For a record that has a JSON form already, and is not large.</summary>
    public T Exchange<T>(T value, JsonTypeInfo<T> form)
    {
        var json = isLoading ? [] : JsonSerializer.SerializeToUtf8Bytes(value, form);
        SerializeArray(ref json);
        return isLoading ? JsonSerializer.Deserialize(json, form)! : value;
    }

    public BigInteger Exchange(BigInteger number)
    {
        var bytes = number.ToByteArray();
        SerializeArray(ref bytes);
        return new BigInteger(bytes);
    }
}
