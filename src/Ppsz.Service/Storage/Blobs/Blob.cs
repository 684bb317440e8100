using System.Buffers;
using System.IO.Compression;

namespace Ppsz.Service.Storage;

/// <summary>Names bytes that are stored in chunks: an upload, a checkpoint, a model or a proof.</summary>
/// <param name="Id">The chunks' common key.</param>
/// <param name="Chunks">How many of them count. A crashed worker may have written more.</param>
/// <param name="Bytes">Their length before compression.</param>
internal sealed record Blob(Guid Id, int Chunks, long Bytes)
{
    /// <summary>PostgreSQL needs several times a value's size in memory, so no value is larger than this.</summary>
    public const int ChunkSize = 4 << 20;

    public static Blob Empty() => new(Guid.CreateVersion7(), 0, 0);

    /// <summary>Names that many bytes before they are stored, in full chunks.</summary>
    public static Blob OfLength(long bytes) =>
        new(Guid.CreateVersion7(), (int)((bytes + ChunkSize - 1) / ChunkSize), bytes);

    public Blob Plus(ChunkRow chunk) => new(Id, Chunks + 1, Bytes + chunk.Length);
}

/// <summary>A compressed piece of a <see cref="Blob"/>.</summary>
internal sealed class ChunkRow
{
    public Guid JobId { get; init; }

    public Guid BlobId { get; init; }

    public int Position { get; init; }

    /// <summary>The shard that wrote it; null for the upload.</summary>
    public int? Shard { get; init; }

    /// <summary>The length before compression.</summary>
    public int Length { get; init; }

    public required byte[] Brotli { get; init; }

    /// <summary>Makes the chunk that follows the present end of <paramref name="blob"/>.</summary>
    public static ChunkRow Pack(Guid jobId, Blob blob, ReadOnlySpan<byte> bytes)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(bytes.Length));
        var packed = BrotliEncoder.TryCompress(bytes, buffer, out var length, quality: 1, window: 22)
            ? buffer[..length]
            : throw new InvalidOperationException("A chunk could not be compressed.");
        ArrayPool<byte>.Shared.Return(buffer);
        return new ChunkRow
        {
            JobId = jobId,
            BlobId = blob.Id,
            Position = blob.Chunks,
            Length = bytes.Length,
            Brotli = packed,
        };
    }

    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    public byte[] Unpack()
    {
        var bytes = new byte[Length];
        return BrotliDecoder.TryDecompress(Brotli, bytes, out var length) && length == Length
            ? bytes
            : throw new InvalidDataException("A stored chunk is damaged.");
    }
}

/// <summary>A model is stored as one byte for each variable, in order.</summary>
internal static class ModelBytes
{
    public static byte[] From(IReadOnlyList<int> model) => [.. model.Select(literal => literal > 0 ? (byte)1 : (byte)0)];

    public static int[] ToModel(byte[] values) =>
        [.. values.Select((value, place) => value == 1 ? place + 1 : -place - 1)];
}
