namespace Ppsz.Service.Storage;

/// <summary>Reads blobs as a stream, fetching each chunk when it is needed.</summary>
internal sealed class BlobReader(IEnumerable<byte[]> chunks) : OneWayStream
{
    private readonly IEnumerator<byte[]> source = chunks.GetEnumerator();
    private ReadOnlyMemory<byte> rest;

    public override bool CanRead => true;

    public override int Read(Span<byte> buffer)
    {
        if (rest.IsEmpty && source.MoveNext())
        {
            rest = source.Current;
        }

        var count = Math.Min(buffer.Length, rest.Length);
        rest.Span[..count].CopyTo(buffer);
        rest = rest[count..];
        return count;
    }
}
