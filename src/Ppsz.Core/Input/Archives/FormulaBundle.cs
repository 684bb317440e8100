using Ppsz.Core.Input;
using Ppsz.Core.Input.Archives;

namespace Ppsz.Core.Dimacs;

/// <summary>
/// Reads an archive of many formulas: a zip, or a tar that is plain or in gzip, xz, bzip2 or zstd. Its paths are only
/// names. Nothing is written to them, and no link is followed.
/// </summary>
public static class FormulaBundle
{
    // A zip's directory is read whole, and one of millions of entries would fill the memory.
    private const int MostZipEntries = 300_000;

    /// <summary>
    /// The files in <paramref name="input"/>, or null if it is no such archive. Read each before asking for the next.
    /// A fault in one file is thrown by its stream, and a fault in the archive by the enumeration, both as
    /// <see cref="DimacsException"/>.
    /// </summary>
    /// <param name="input">A seekable stream, which is read from its start and left open.</param>
    /// <param name="maxFileBytes">The most bytes that a file's stream gives before it throws.</param>
    /// <param name="onUnpacked">Is told of all bytes as they are unpacked, and may throw to end the reading.</param>
    public static IEnumerable<(string Path, Stream Content)>? Unpack(
        Stream input, long maxFileBytes, Action<int> onUnpacked)
    {
        using var raw = FromStart(input);
        var files = Archive.IsZip(raw.Peek(4)) ? Zip(input, onUnpacked) : IsTar(raw) ? Tar(input, onUnpacked) : null;
        return files?.Where(file => Archive.IsUsersFile(file.Path))
            .Select(file => (file.Path, (Stream)new ChunkStream(file.Chunks, maxFileBytes, CancellationToken.None)));
    }

    /// <summary>
    /// The length of one formula after decompression. The count ends where the file is damaged, and at
    /// <paramref name="maxBytes"/>. <paramref name="input"/> must be seekable, and is read from its start.
    /// </summary>
    public static long Measure(Stream input, long maxBytes)
    {
        var length = 0L;
        try
        {
            using var raw = FromStart(input);
            using var chunks = Archive.Unpack(raw)?.GetEnumerator();
            for (length = chunks is null ? input.Length : 0; length < maxBytes && chunks?.MoveNext() is true;)
            {
                length += chunks.Current.Length;
            }
        }
        catch (DimacsException)
        {
            // The reader will name the damage.
        }

        return Math.Min(length, maxBytes);
    }

    private static ChunkStream Join(IEnumerable<ReadOnlyMemory<byte>> chunks) =>
        new(chunks, long.MaxValue, CancellationToken.None);

    private static ChunkStream FromStart(Stream input)
    {
        input.Position = 0;
        return Join(ChunkStream.ChunksOf(input));
    }

    private static bool IsTar(ChunkStream raw)
    {
        try
        {
            using var plain = Archive.Unpack(raw) is { } chunks ? Join(chunks) : null;
            return TarArchive.Recognizes(plain ?? raw);
        }
        catch (DimacsException)
        {
            return false;
        }
    }

    private static IEnumerable<(string Path, IEnumerable<ReadOnlyMemory<byte>> Chunks)> Zip(
        Stream input, Action<int> onUnpacked)
    {
        input.Position = 0;
        if (ChunkStream.ChunksOf(input).Sum(chunk => chunk.Span.Count(Archive.ZipEntryMark)) > MostZipEntries)
        {
            throw new DimacsException($"The zip archive has more than {MostZipEntries} entries.");
        }

        using var raw = FromStart(input);
        using var zip = Archive.Explained("zip", raw, () => Archive.OpenZip(input));
        foreach (var entry in Archive.Explained("zip", raw, () => zip.Entries))
        {
            yield return (entry.FullName, Told(Archive.Explained("zip", raw, Archive.Unzip(entry)), onUnpacked));
        }
    }

    private static IEnumerable<(string Path, IEnumerable<ReadOnlyMemory<byte>> Chunks)> Tar(
        Stream input, Action<int> onUnpacked)
    {
        using var raw = FromStart(input);
        using var plain = Join(Told(Archive.Unpack(raw) ?? ChunkStream.ChunksOf(raw), onUnpacked));
        foreach (var file in Archive.Explained("tar", plain, TarArchive.Files(plain)))
        {
            yield return file;
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Told(IEnumerable<ReadOnlyMemory<byte>> chunks, Action<int> tell)
    {
        foreach (var chunk in chunks)
        {
            tell(chunk.Length);
            yield return chunk;
        }
    }
}
