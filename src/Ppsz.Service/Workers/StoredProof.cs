using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>Stores a proof as it grows. Past its limit it drops the proof and ignores the rest.</summary>
/// <param name="saved">What was stored with the checkpoint that the search goes on from.</param>
/// <param name="limit">The most bytes.</param>
/// <param name="append">Stores bytes at the end of a blob.</param>
internal sealed class StoredProof(SavedWork saved, long limit, Func<Blob, ReadOnlyMemory<byte>, Blob> append)
    : BlobWriter(saved.Proof ?? Blob.Empty(), append)
{
    private bool isDropped = saved.ProofDropped;

    /// <summary>All that has been flushed, or null if the proof has been dropped.</summary>
    public Blob? Kept => isDropped ? null : Stored;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        isDropped |= Bytes + buffer.Length > limit;
        base.Write(isDropped ? [] : buffer);
    }
}
