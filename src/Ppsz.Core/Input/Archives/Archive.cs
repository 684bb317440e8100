using System.IO.Compression;
using System.IO.Hashing;
using Ppsz.Core.Dimacs;
using SharpCompress.Compressors.BZip2;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Ppsz.Core.Input.Archives;

/// <summary>
/// Recognizes compressed input by its first bytes and unpacks all of it. The decoders forgive too much: a missing end
/// or trailing bytes would silently drop clauses, so each format here adds the checks that its decoder lacks.
/// </summary>
internal static class Archive
{
    /// <summary>How much larger than the size limit an archive itself may be.</summary>
    public const int Overhead = 1 << 16;

    // 128 MiB, which the zstd tool also refuses to exceed unless it is told to.
    private const int LargestZstdWindowLog = 27;
    private const int MostZipEntries = 10_000;

    /// <summary>Starts each entry of a zip's directory.</summary>
    public static ReadOnlySpan<byte> ZipEntryMark => "PK\u0001\u0002"u8;

    /// <summary>A whole gzip member that holds the one byte '!'.</summary>
    private static ReadOnlySpan<byte> GzipProbe =>
        [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF, 0x53, 0x04, 0x00, 0xD3, 0xFF, 0x6B, 0x9E, 1, 0, 0, 0];

    /// <summary>The unpacked bytes, or null if <paramref name="raw"/> is no archive.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>>? Unpack(ChunkStream raw) => raw.Peek(6) switch
    {
        [0x1F, 0x8B, ..] => Explained("gzip", raw, Gzip(raw)),
        [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, ..] => Explained("xz", raw, XzArchive.Unpack(raw)),
        [0x42, 0x5A, 0x68, >= 0x31 and <= 0x39, 0x31 or 0x17, ..] => Explained("bzip2", raw, Bzip2(raw)),
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Explained("zstd", raw, Zstd(raw)),
        var start when IsZip(start) => Explained("zip", raw, Zip(raw)),
        [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..] or [0x04, 0x22, 0x4D, 0x18, ..]
            or [0x1F, 0x9D, ..] or [0x5D, 0, 0, > 0, ..] or [0x5D, 0, 0, 0, > 0, ..] =>
            throw new DimacsException(
                "This kind of archive is not read. Unpack it, or use gzip, xz, bzip2, zstd or zip."),
        _ => null,
    };

    public static bool IsZip(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..];

    public static ZipArchive OpenZip(Stream packed) =>
        new(packed, ZipArchiveMode.Read, leaveOpen: true, new ZipNames());

    /// <summary>Folders do not count, nor what version control, macOS and Windows put into a folder unasked.</summary>
    public static bool IsUsersFile(string path) => path.Split('/', '\\') is var parts
        && parts[^1] is not ("" or ".DS_Store" or ['.', '_', ..] or "Thumbs.db" or "desktop.ini")
        && !parts.Any(part => part is "__MACOSX" or ".hg" or ".svn" or ['.', 'g', 'i', 't', ..]);

    /// <summary>Each part sets up a decoder with large buffers, so a flood of tiny parts is a bomb too.</summary>
    public static void CheckPartCount(long parts, long unpackedBytes)
    {
        if (parts > 1000 + (unpackedBytes >> 12))
        {
            throw new DimacsException("The archive has too many tiny parts. Compress the formula in one piece.");
        }
    }

    public static IEnumerable<T> Explained<T>(string format, ChunkStream raw, IEnumerable<T> parts)
    {
        using var source = parts.GetEnumerator();
        while (Explained(format, raw, source.MoveNext))
        {
            yield return source.Current;
        }
    }

    /// <summary>Turns whatever a decoder throws at bad data into one clear error.</summary>
    public static T Explained<T>(string format, ChunkStream raw, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception exception) when (exception is not (DimacsException or OutOfMemoryException))
        {
            raw.ThrowIfFaulted();
            throw new DimacsException(exception switch
            {
                ZstdException { Code: ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge } =>
                    "The zstd archive needs a window of more than 128 MiB. Compress it again without --long.",
                _ when raw.HasRunDry || exception is EndOfStreamException =>
                    $"The {format} archive is cut short or damaged.",
                _ => $"The {format} archive is damaged, or has other data after its end.",
            });
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Gzip(ChunkStream raw)
    {
        raw.SetsZerosApart = true;
        using var gzip = new GZipStream(raw, CompressionMode.Decompress, leaveOpen: true);
        foreach (var chunk in ChunkStream.ChunksOf(gzip))
        {
            yield return chunk;
        }

        if (raw.LastReadWasZeros && !raw.HasRunDry)
        {
            raw.SkipPadding();
            yield break;
        }

        // GZipStream ends quietly inside a member, and before trailing data. It decodes one more member only if it
        // stands exactly at the end of the last.
        raw.Prepend(GzipProbe);
        if (gzip.ReadByte() != '!' || gzip.ReadByte() != -1 || !raw.IsAtEnd)
        {
            throw new InvalidDataException();
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Bzip2(ChunkStream raw)
    {
        raw.ThrowsAtEnd = true;
        var buffer = ChunkStream.NewBuffer();
        for (long parts = 1, total = 0; raw.Peek(1) is [> 0, ..]; parts++)
        {
            CheckPartCount(parts, total);
            using var bzip2 = BZip2Stream.Create(
                raw,
                SharpCompress.Compressors.CompressionMode.Decompress,
                decompressConcatenated: false,
                leaveOpen: true);
            foreach (var chunk in ChunkStream.ChunksOf(bzip2, buffer))
            {
                total += chunk.Length;
                yield return chunk;
            }
        }

        raw.SkipPadding();
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Zstd(ChunkStream raw)
    {
        raw.SetsZerosApart = true;
        using var zstd = new DecompressionStream(raw, checkEndOfStream: true, leaveOpen: true);
        zstd.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, LargestZstdWindowLog);
        using var chunks = ChunkStream.ChunksOf(zstd).GetEnumerator();
        while (HasMore())
        {
            yield return chunks.Current;
        }

        bool HasMore()
        {
            try
            {
                return chunks.MoveNext();
            }
            catch (ZstdException error)
                when (error.Code == ZSTD_ErrorCode.ZSTD_error_prefix_unknown && raw.LastReadWasZeros)
            {
                raw.SkipPadding();
                return false;
            }
        }
    }

    /// <summary>A zip's directory is at its end, so the packed bytes are held in memory.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Zip(ChunkStream raw)
    {
        using var packed = new MemoryStream();
        raw.CopyTo(packed);
        if (packed.GetBuffer().AsSpan(0, (int)packed.Length).Count(ZipEntryMark) > MostZipEntries)
        {
            throw new DimacsException("The zip archive has many entries. It must hold exactly one file.");
        }

        using var zip = OpenZip(packed);
        var files = zip.Entries.Where(entry => IsUsersFile(entry.FullName)).ToList();
        if (files is not [var file])
        {
            throw new DimacsException($"The zip archive has {files.Count} files. It must hold exactly one.");
        }

        foreach (var chunk in Unzip(file))
        {
            yield return chunk;
        }
    }

    public static IEnumerable<ReadOnlyMemory<byte>> Unzip(ZipArchiveEntry file)
    {
        if (file.IsEncrypted)
        {
            throw new DimacsException("The zip archive is encrypted.");
        }

        using var content = OpenEntry(file);
        var checksum = new Crc32();
        foreach (var chunk in ChunkStream.ChunksOf(content))
        {
            checksum.Append(chunk.Span);
            yield return chunk;
        }

        if (checksum.GetCurrentHashAsUInt32() != file.Crc32)
        {
            throw new DimacsException("The zip archive is damaged: its checksum does not match.");
        }
    }

    private static Stream OpenEntry(ZipArchiveEntry file)
    {
        try
        {
            return file.Open();
        }
        catch (InvalidDataException)
        {
            throw new DimacsException("The zip archive is damaged, or uses a compression method other than deflate.");
        }
    }
}
