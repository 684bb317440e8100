using System.Buffers.Binary;
using System.IO.Hashing;

namespace Ppsz.Core.Checkpoints;

/// <summary>
/// Writes or reads bytes in blocks that each end in a hash of all bytes so far. So a reader never hands out a damaged
/// byte, and neither side holds more than a block. Only the last block is short, even if that leaves it empty.
/// </summary>
internal sealed class HashedBlocks(Stream stream, CancellationToken cancellation)
{
    private const int BlockSize = 1 << 16;
    private const int HashSize = sizeof(ulong);

    private readonly byte[] block = new byte[BlockSize + HashSize];
    private readonly XxHash3 hash = new();
    private int place;

    // The size of the block that is being read, or −1 before the first.
    private int size = -1;

    /// <summary>The bytes that so many take with their hashes.</summary>
    public static long SizeFor(long bytes) => bytes + (HashSize * (1 + (bytes / BlockSize)));

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length >= BlockSize - place)
        {
            var room = BlockSize - place;
            bytes[..room].CopyTo(block.AsSpan(place));
            bytes = bytes[room..];
            place = BlockSize;
            EndWriting();
        }

        bytes.CopyTo(block.AsSpan(place));
        place += bytes.Length;
    }

    /// <summary>Writes the last block.</summary>
    public void EndWriting()
    {
        cancellation.ThrowIfCancellationRequested();
        hash.Append(block.AsSpan(0, place));
        BinaryPrimitives.WriteUInt64LittleEndian(block.AsSpan(place), hash.GetCurrentHashAsUInt64());
        stream.Write(block, 0, place + HashSize);
        place = 0;
    }

    /// <exception cref="InvalidDataException">The bytes are damaged or cut short.</exception>
    public void Read(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (place >= size)
            {
                ReadBlock();
            }

            var count = Math.Min(bytes.Length, size - place);
            block.AsSpan(place, count).CopyTo(bytes);
            bytes = bytes[count..];
            place += count;
        }
    }

    /// <exception cref="InvalidDataException">The last block is missing or damaged.</exception>
    public void EndReading()
    {
        if (size == BlockSize)
        {
            ReadBlock();
        }
    }

    private void ReadBlock()
    {
        cancellation.ThrowIfCancellationRequested();
        (place, size) = (0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) - HashSize);
        hash.Append(block.AsSpan(0, Math.Max(0, size)));
        if (size < 0 || BinaryPrimitives.ReadUInt64LittleEndian(block.AsSpan(size)) != hash.GetCurrentHashAsUInt64())
        {
            throw new InvalidDataException();
        }
    }
}
