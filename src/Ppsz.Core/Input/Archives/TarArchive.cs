using System.Buffers.Text;
using System.Text;
using Ppsz.Core.Dimacs;

namespace Ppsz.Core.Input.Archives;

/// <summary>
/// Walks a tar in the v7, ustar, GNU or PAX format, and reads only each entry's name, type and size. .NET's reader
/// refuses a whole archive for an owner or an attribute that it cannot parse, and allocates whatever a header claims.
/// </summary>
internal static class TarArchive
{
    private const int Block = 512;
    private const int MostRecordBytes = 1 << 20;

    // The fields of a header.
    private const int Type = 156;
    private static readonly Range Name = ..100;
    private static readonly Range Size = 124..136;
    private static readonly Range Checksum = 148..156;
    private static readonly Range Magic = 257..263;
    private static readonly Range Prefix = 345..500;

    /// <summary>A v7 tar has no magic word, and is told by its checksum. Zero bytes tell any tar from text.</summary>
    public static bool Recognizes(ChunkStream bytes) =>
        bytes.Peek(Block) is { Length: > 263 } start && start.Contains((byte)0)
        && (start[Magic].StartsWith("ustar"u8) || (start.Length >= Block && IsHeader(start[..Block])));

    /// <summary>What is not read of a file's chunks is skipped when the next file is asked for.</summary>
    public static IEnumerable<(string Path, IEnumerable<ReadOnlyMemory<byte>> Chunks)> Files(ChunkStream tar)
    {
        // Otherwise a file that is cut short would pass for a whole one.
        tar.ThrowsAtEnd = true;
        var buffer = ChunkStream.NewBuffer();
        while (ReadEntry(tar) is { } entry)
        {
            var (end, next) = (tar.Position + entry.Size, tar.Position + Padded(entry.Size));

            // Folders, GNU's listings of them, and the archive's label.
            if (entry.Type is not ('5' or 'D' or 'V'))
            {
                yield return (entry.Path, Archive.Explained("tar", tar, Content(entry.Type, end)));
            }

            while (tar.Position < next)
            {
                ReadUpTo(next);
            }
        }

        // The checksum of a compressed tar comes after the tar's own end.
        tar.SkipPadding();

        ReadOnlyMemory<byte> ReadUpTo(long end) =>
            buffer.AsMemory(0, tar.Read(buffer, 0, (int)Math.Min(buffer.Length, end - tar.Position)));

        IEnumerable<ReadOnlyMemory<byte>> Content(char type, long end)
        {
            if (type is not ('0' or '\0' or '7'))
            {
                throw new DimacsException(type == 'S'
                    ? "This is a sparse file, not the text of a CNF formula."
                    : "This is a link or a device, not a file. Pack it with tar --dereference --hard-dereference.");
            }

            while (tar.Position < end)
            {
                yield return ReadUpTo(end);
            }
        }
    }

    /// <summary>Reads up to the next entry's content, through the records that describe it. Null at the end.</summary>
    private static Entry? ReadEntry(ChunkStream tar)
    {
        var header = new byte[Block];
        (string? Path, long? Size) given = default;
        for (var start = tar.Position; ;)
        {
            tar.ReadExactly(header);
            if (!IsHeader(header))
            {
                return header.ContainsAnyExcept((byte)0) ? throw new InvalidDataException() : null;
            }

            var (type, size) = ((char)header[Type], NumberIn(header.AsSpan(Size)) ?? throw new InvalidDataException());
            if (type is not ('x' or 'X' or 'g' or 'L' or 'K'))
            {
                SkipSparseMap(tar, header);
                return new(given.Path ?? PathIn(header), type, type is >= '1' and <= '6' ? 0 : given.Size ?? size);
            }

            var record = tar.Position + Padded(size) - start <= MostRecordBytes
                ? new byte[Padded(size)]
                : throw new DimacsException("The tar archive has a file with more than 1 MiB of name or attributes.");
            tar.ReadExactly(record);
            given = type switch
            {
                'L' => (TextIn(record), given.Size),
                'x' or 'X' => WithAttributes(given, record.AsSpan(0, (int)size)),
                _ => given,
            };
        }
    }

    /// <summary>Each attribute is "LENGTH KEY=VALUE\n", and only the length tells where a value ends.</summary>
    private static (string?, long?) WithAttributes((string? Path, long? Size) given, ReadOnlySpan<byte> record)
    {
        while (Utf8Parser.TryParse(record, out int length, out var digits))
        {
            var attribute = record[(digits + 1)..(length - 1)];
            if (attribute.StartsWith("path="u8))
            {
                given.Path = TextIn(attribute["path=".Length..]);
            }
            else if (attribute.StartsWith("size="u8))
            {
                given.Size = checked((long)ulong.Parse(attribute["size=".Length..], provider: null));
            }

            record = record[length..];
        }

        return given;
    }

    /// <summary>In GNU's format, a flag in each block says that the list of a sparse file's holes goes on.</summary>
    private static void SkipSparseMap(ChunkStream tar, byte[] header)
    {
        for (var goesOn = header[Type] == 'S' && header[482] != 0; goesOn;)
        {
            var map = new byte[Block];
            tar.ReadExactly(map);
            goesOn = map[504] != 0;
        }
    }

    private static bool IsHeader(ReadOnlySpan<byte> block)
    {
        // The checksum's own field counts as spaces.
        var sum = 8 * ' ';
        for (var place = 0; place < Block; place++)
        {
            sum += place >= Checksum.Start.Value && place < Checksum.End.Value ? 0 : block[place];
        }

        return NumberIn(block[Checksum]) == sum;
    }

    /// <summary>GNU's format has another magic word, and keeps times where ustar starts a long path.</summary>
    private static string PathIn(ReadOnlySpan<byte> header) =>
        header[Magic].SequenceEqual("ustar\0"u8) && TextIn(header[Prefix]) is { Length: > 0 } prefix
            ? $"{prefix}/{TextIn(header[Name])}"
            : TextIn(header[Name]);

    private static string TextIn(ReadOnlySpan<byte> field) =>
        Encodings.Utf8Or(Encoding.Latin1, field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field);

    /// <summary>A number is in octal digits, or in binary after a first byte of 0x80. Null if it is neither.</summary>
    private static long? NumberIn(ReadOnlySpan<byte> field)
    {
        var (isBinary, number) = (field[0] == 0x80, 0L);
        foreach (var digit in isBinary ? field[1..] : field.Trim(" \0"u8))
        {
            if (number >= 1L << 48 || !(isBinary || digit is >= (byte)'0' and <= (byte)'7'))
            {
                return null;
            }

            number = isBinary ? (number * 256) + digit : (number * 8) + digit - '0';
        }

        return number;
    }

    private static long Padded(long length) => checked(length + Block - 1) / Block * Block;

    private sealed record Entry(string Path, char Type, long Size);
}
