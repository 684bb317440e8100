using System.Buffers;

namespace Ppsz.Service.Storage;

/// <summary>Stores bytes in chunks as they are written.</summary>
/// <param name="start">What has been stored already, if anything.</param>
/// <param name="append">Stores bytes at the end of a blob.</param>
internal class BlobWriter(Blob? start, Func<Blob, ReadOnlyMemory<byte>, Blob> append) : OneWayStream
{
    private readonly ArrayBufferWriter<byte> pending = new();

    /// <summary>All that has been flushed, or null if that is nothing.</summary>
    public Blob? Stored { get; private set; } = start;

    public override bool CanWrite => true;

    protected long Bytes => (Stored?.Bytes ?? 0) + pending.WrittenCount;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        pending.Write(buffer);
        if (pending.WrittenCount >= Blob.ChunkSize / 2)
        {
            Flush();
        }
    }

    public override void Flush()
    {
        Stored = pending.WrittenCount == 0 ? Stored : append(Stored ?? Blob.Empty(), pending.WrittenMemory);
        pending.ResetWrittenCount();
    }
}
