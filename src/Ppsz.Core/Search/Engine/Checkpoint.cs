using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Search;

/// <summary>A checkpoint is damaged, or belongs to another formula, other options or another engine version.</summary>
/// <param name="message">Which of these it is.</param>
public sealed class CheckpointException(string message) : Exception(message);

/// <summary>
/// The envelope around an engine's state: a mark, a hash of what the search is about, the state, and a hash of all
/// that. Both hashes are checked before an engine reads a byte, so engines may trust what they load.
/// </summary>
internal static class Checkpoint
{
    private const int HashSize = SHA256.HashSizeInBytes;

    private static readonly byte[] Mark = Encoding.ASCII.GetBytes($"PPSZ checkpoint {SolveResult.CurrentEngineVersion}\n");

    /// <summary>
    /// Hashes all that decides the course of a search. Limits do not, so a search can resume under new ones.
    /// </summary>
    public static byte[] Identify(SearchContext context)
    {
        var options = context.Options with { TimeLimit = null, TickLimit = null, Lenient = null };
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(JsonSerializer.SerializeToUtf8Bytes(options, PpszJson.Default.SolveOptions));
        hash.AppendData(MemoryMarshal.AsBytes([context.Shard, context.Formula.VariableCount, context.Formula.ClauseCount]));
        hash.AppendData(MemoryMarshal.AsBytes(context.Formula.Starts));
        hash.AppendData(MemoryMarshal.AsBytes(context.Formula.Literals));
        hash.AppendData(MemoryMarshal.AsBytes<int>(context.Formula.Projection is { } shown ? [.. shown, 0] : []));
        foreach (var query in context.Formula.Queries)
        {
            hash.AppendData(MemoryMarshal.AsBytes<int>([query.ClauseCount, .. query.Assumptions, 0]));
        }

        return hash.GetHashAndReset();
    }

    public static byte[] Seal(byte[] identity, Action<StateStream> save)
    {
        // A first pass finds the size. A stream that grew instead would hold up to three copies of the state.
        var envelope = Mark.Length + identity.Length + HashSize;
        var counting = new StateStream(Stream.Null, isLoading: false) { MaxBytes = Array.MaxLength - envelope };
        save(counting);
        var checkpoint = new byte[envelope + counting.Written];
        using var stream = new MemoryStream(checkpoint);
        stream.Write(Mark);
        stream.Write(identity);
        save(new StateStream(stream, isLoading: false));
        stream.Write(SHA256.HashData(checkpoint.AsSpan(..^HashSize)));
        return checkpoint;
    }

    public static void Open(
        byte[] identity, byte[] checkpoint, Action<StateStream> load, CancellationToken cancellation)
    {
        var (start, end) = (Mark.Length + HashSize, checkpoint.Length - HashSize);
        if (end < 0 || !SHA256.HashData(checkpoint.AsSpan(0, end)).AsSpan().SequenceEqual(checkpoint.AsSpan(end)))
        {
            throw new CheckpointException("The checkpoint is damaged or cut short.");
        }

        if (end < start || !checkpoint.AsSpan().StartsWith(Mark))
        {
            throw new CheckpointException("The checkpoint is from another engine version.");
        }

        if (!checkpoint.AsSpan(Mark.Length).StartsWith(identity))
        {
            throw new CheckpointException("The checkpoint belongs to another formula or to other options.");
        }

        using var stream = new MemoryStream(checkpoint, start, end - start, writable: false);
        load(new StateStream(stream, isLoading: true, cancellation));
    }
}
