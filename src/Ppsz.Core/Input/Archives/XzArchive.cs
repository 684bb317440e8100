using System.Buffers.Binary;
using System.IO.Hashing;
using Ppsz.Core.Dimacs;
using SharpCompress.Compressors.LZMA;

namespace Ppsz.Core.Input.Archives;

/// <summary>
/// Walks the container of "The .xz File Format" and leaves the LZMA2 data to a library. The library's own walker stops
/// after the first stream, does not notice a missing block, and allocates whatever dictionary a header asks for.
/// </summary>
internal static class XzArchive
{
    private const int Lzma2Filter = 0x21;

    // The code for 64 MiB, the dictionary of xz -9.
    private const byte LargestDictionary = 28;

    private static ReadOnlySpan<byte> Magic => [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0];

    public static IEnumerable<ReadOnlyMemory<byte>> Unpack(ChunkStream raw)
    {
        raw.ThrowsAtEnd = true;
        var buffer = ChunkStream.NewBuffer();
        var (parts, total) = (0L, 0L);
        while (!raw.IsAtEnd)
        {
            Archive.CheckPartCount(++parts, total);
            Require(Take(raw, Magic.Length).AsSpan().SequenceEqual(Magic));
            var flags = TakeChecked(raw, 2);
            List<long> sizes = [];
            while (raw.Peek(1) is not [0, ..])
            {
                Archive.CheckPartCount(++parts, total);
                foreach (var chunk in Block(raw, flags[1], buffer, sizes))
                {
                    total += chunk.Length;
                    yield return chunk;
                }
            }

            ReadEnd(raw, flags, sizes);
        }
    }

    /// <summary>Unpacks one block, and adds its packed and its unpacked size to <paramref name="sizes"/>.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Block(
        ChunkStream raw, byte checkKind, byte[] buffer, List<long> sizes)
    {
        var (start, size) = (raw.Position, 0L);
        var asked = ReadBlockHeader(raw);

        // Data never refers further back than its own length, so a smaller dictionary does until the data outgrows it.
        // The size limit is noticed only after the buffer that crosses it has been decoded, so that must fit too.
        var granted = Math.Min(asked, LargestDictionary);
        while (granted > 0 && DictionaryBytes(granted - 1) - (2 * buffer.Length) >= raw.MaxBytes)
        {
            granted--;
        }

        using var check = new XzCheck(checkKind);
        using var lzma = LzmaStream.Create([granted], raw, leaveOpen: true);
        foreach (var chunk in ChunkStream.ChunksOf(lzma, buffer))
        {
            check.Append(chunk.Span);
            yield return chunk;
            if ((size += chunk.Length) + buffer.Length > DictionaryBytes(LargestDictionary) && asked > LargestDictionary)
            {
                throw new DimacsException(
                    "The xz archive needs a dictionary of more than 64 MiB. Compress it again with xz -9.");
            }
        }

        var expected = check.Finish();
        sizes.AddRange(raw.Position - start + expected.Length, size);
        Require(!Take(raw, (int)(start - raw.Position) & 3).AsSpan().ContainsAnyExcept((byte)0));
        Require(Take(raw, expected.Length).AsSpan().SequenceEqual(expected));
    }

    /// <summary>Returns the code of the dictionary's size.</summary>
    private static byte ReadBlockHeader(ChunkStream raw)
    {
        var length = raw.Peek(1) is [var words, ..] ? 4 * words : throw new EndOfStreamException();
        using var header = new BinaryReader(new MemoryStream(TakeChecked(raw, length), 1, length - 1));
        var flags = header.ReadByte();
        for (var sizes = int.PopCount(flags & 0xC0); sizes > 0; sizes--)
        {
            header.Read7BitEncodedInt64();
        }

        return (flags & 0x3F) == 0 && header.ReadByte() == Lzma2Filter && header.ReadByte() == 1
            ? header.ReadByte()
            : throw new DimacsException(
                "The xz archive uses a filter besides LZMA2. Compress it again with xz's defaults.");
    }

    /// <summary>Reads the index, which must list the blocks that were read, then the footer and the padding.</summary>
    private static void ReadEnd(ChunkStream raw, byte[] flags, List<long> sizes)
    {
        using var index = new MemoryStream();
        using var writer = new BinaryWriter(index);
        writer.Write((byte)0);
        writer.Write7BitEncodedInt64(sizes.Count / 2);
        sizes.ForEach(writer.Write7BitEncodedInt64);
        writer.Write(new byte[-index.Length & 3]);
        Require(TakeChecked(raw, (int)index.Length).AsSpan().SequenceEqual(index.ToArray()));

        var footer = Take(raw, 12).AsSpan();
        Require(BinaryPrimitives.ReadUInt32LittleEndian(footer) == Crc32.HashToUInt32(footer[4..10]));
        Require(footer[8..10].SequenceEqual(flags) && footer.EndsWith("YZ"u8));
        while (raw.Peek(4) is [0, 0, 0, 0, ..])
        {
            raw.ReadExactly(footer[..4]);
        }
    }

    private static long DictionaryBytes(int code) => (2L | (code & 1L)) << ((code / 2) + 11);

    private static byte[] Take(ChunkStream raw, int count)
    {
        var bytes = new byte[count];
        raw.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Takes bytes that are followed by their CRC-32.</summary>
    private static byte[] TakeChecked(ChunkStream raw, int count)
    {
        var bytes = Take(raw, count);
        Require(Take(raw, 4).AsSpan().SequenceEqual(Crc32.Hash(bytes)));
        return bytes;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }
}
