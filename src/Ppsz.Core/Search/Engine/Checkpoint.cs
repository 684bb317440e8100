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
/// The envelope around an engine's state: a mark, and then a hash of what the search is about and the state, in
/// <see cref="HashedBlocks"/>. Each byte is checked before an engine reads it, so engines may trust what they load.
/// </summary>
internal static class Checkpoint
{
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

    public static void Seal(byte[] identity, Stream output, Action<StateStream> save, CancellationToken cancellation)
    {
        output.Write(Mark);
        var blocks = new HashedBlocks(output, cancellation);
        blocks.Write(identity);
        save(new StateStream(blocks, isLoading: false, cancellation));
        blocks.EndWriting();
    }

    public static byte[] Seal(byte[] identity, Action<StateStream> save)
    {
        // A first pass finds the size. A stream that grew instead would hold up to three copies of the state.
        var counting = new StateStream(null, isLoading: false);
        save(counting);
        var size = Mark.Length + HashedBlocks.SizeFor(identity.Length + counting.Written);
        var checkpoint = size <= Array.MaxLength
            ? new byte[size]
            : throw new InsufficientMemoryException("The checkpoint does not fit in an array. Save it to a stream.");
        Seal(identity, new MemoryStream(checkpoint), save, CancellationToken.None);
        return checkpoint;
    }

    public static void Open(byte[] identity, Stream input, Action<StateStream> load, CancellationToken cancellation)
    {
        var (mark, saved) = (new byte[Mark.Length], new byte[identity.Length]);
        var blocks = new HashedBlocks(input, cancellation);
        try
        {
            input.ReadAtLeast(mark, mark.Length, throwOnEndOfStream: false);
            if (!mark.AsSpan().SequenceEqual(Mark))
            {
                throw new CheckpointException("The checkpoint is from another engine version, or is damaged.");
            }

            blocks.Read(saved);
            if (!saved.AsSpan().SequenceEqual(identity))
            {
                throw new CheckpointException("The checkpoint belongs to another formula or to other options.");
            }

            load(new StateStream(blocks, isLoading: true, cancellation));
            blocks.EndReading();
        }
        catch (InvalidDataException)
        {
            throw new CheckpointException("The checkpoint is damaged or cut short.");
        }
    }
}
