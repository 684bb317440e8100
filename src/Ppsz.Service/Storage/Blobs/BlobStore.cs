using Microsoft.EntityFrameworkCore;

namespace Ppsz.Service.Storage;

/// <summary>A blob went after its row was read.</summary>
internal sealed class BlobGoneException() : Exception("The job was deleted or resumed while it was being read.");

/// <summary>Reads blobs a chunk at a time, so that a slow download holds neither memory nor a connection.</summary>
internal sealed class BlobStore(Database database)
{
    // An upload, which no shard wrote, may be filed under another job that shares it.
    private static readonly Func<PpszDb, Guid, Guid, int, Task<ChunkRow?>> Find = EF.CompileAsyncQuery(
        (PpszDb db, Guid jobId, Guid blobId, int position) => db.Chunks.SingleOrDefault(chunk =>
            (chunk.JobId == jobId || chunk.Shard == null) && chunk.BlobId == blobId && chunk.Position == position));

    /// <exception cref="InvalidDataException">The chunk is damaged.</exception>
    /// <exception cref="BlobGoneException">There is no such chunk.</exception>
    public async Task<byte[]> ReadChunkAsync(Guid jobId, Blob blob, int position)
    {
        await using var db = database.Open();
        return (await Find(db, jobId, blob.Id, position))?.Unpack() ?? throw new BlobGoneException();
    }

    public async Task CopyAsync(Guid jobId, Blob blob, Stream target, CancellationToken cancellation)
    {
        for (var position = 0; position < blob.Chunks; position++)
        {
            await target.WriteAsync(await ReadChunkAsync(jobId, blob, position), cancellation);
        }
    }

    public async Task<byte[]> ReadAsync(Guid jobId, Blob blob, CancellationToken cancellation)
    {
        var bytes = new byte[blob.Bytes];
        await CopyAsync(jobId, blob, new MemoryStream(bytes), cancellation);
        return bytes;
    }
}
