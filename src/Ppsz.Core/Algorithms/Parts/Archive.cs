using System.Numerics;
using System.Runtime.InteropServices;
using Ppsz.Core.Heuristics;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Parts;

/// <summary>A checkpoint that is being written or read. A class lists its state once, so the two cannot drift apart.</summary>
internal sealed class Archive
{
    private readonly BinaryWriter? writer;
    private readonly BinaryReader? reader;

    public Archive(BinaryWriter writer) => this.writer = writer;

    public Archive(BinaryReader reader) => this.reader = reader;

    public bool IsLoading => reader is not null;

    public void Keep<T>(ref T value)
        where T : unmanaged => KeepAll(new Span<T>(ref value));

    /// <summary>Keeps items whose number is known when loading.</summary>
    public void KeepAll<T>(Span<T> items)
        where T : unmanaged
    {
        writer?.Write(MemoryMarshal.AsBytes(items));
        reader?.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items));
    }

    public void Keep<T>(ref T[] items)
        where T : unmanaged
    {
        writer?.WriteSpan<T>(items);
        items = reader?.ReadArray<T>() ?? items;
    }

    public void Keep<T>(List<T> items)
        where T : unmanaged
    {
        CollectionsMarshal.SetCount(items, Kept(items.Count));
        KeepAll(CollectionsMarshal.AsSpan(items));
    }

    public void Keep(PartialAssignment assignment)
    {
        var trail = assignment.Trail.ToArray();
        Keep(ref trail);
        if (IsLoading)
        {
            assignment.Undo(0);
            foreach (var literal in trail)
            {
                assignment.Add(literal);
            }
        }
    }

    public void Keep(IEngine engine, CancellationToken cancellation)
    {
        if (reader is not null)
        {
            engine.Load(reader, cancellation);
        }
        else if (writer is not null)
        {
            engine.Save(writer);
        }
    }

    /// <summary>Writes <paramref name="value"/> and returns it, or returns what was written in its place.</summary>
    public T Kept<T>(T value)
        where T : unmanaged
    {
        Keep(ref value);
        return value;
    }

    /// <summary>Like <see cref="Kept"/>, for a number of any size.</summary>
    public BigInteger KeptNumber(BigInteger value)
    {
        var bytes = value.ToByteArray();
        Keep(ref bytes);
        return new BigInteger(bytes);
    }
}
