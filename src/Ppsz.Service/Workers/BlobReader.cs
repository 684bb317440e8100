using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>Reads a blob as a stream, fetching each chunk when it is needed.</summary>
internal sealed class BlobReader(Blob blob, Func<int, byte[]> fetch) : OneWayStream
{
    private ReadOnlyMemory<byte> rest;
    private int fetched;

    public override bool CanRead => true;

    public override int Read(Span<byte> buffer)
    {
        if (rest.IsEmpty && fetched < blob.Chunks)
        {
            rest = fetch(fetched++);
        }

        var count = Math.Min(buffer.Length, rest.Length);
        rest.Span[..count].CopyTo(buffer);
        rest = rest[count..];
        return count;
    }
}
