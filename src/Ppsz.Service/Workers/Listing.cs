using System.Buffers.Text;
using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Workers;

/// <summary>
/// Stores a job's solutions, or its answers to queries, as text while they are found. They can be far too many for its
/// result.
/// </summary>
/// <param name="saved">What was stored with the checkpoint that the search goes on from.</param>
/// <param name="limit">The bytes at which it is full.</param>
/// <param name="append">Stores bytes at the end of a blob.</param>
internal sealed class Listing(Blob? saved, long limit, Func<Blob, ReadOnlyMemory<byte>, Blob> append)
    : BlobWriter(saved, append)
{
    private const int LongestLiteral = 12;

    public bool IsFull => Bytes >= limit;

    /// <summary>
    /// Adds a solution as one line. It is the caller who must end the search once the listing is full.
    /// </summary>
    public void Add(IReadOnlyList<int> solution)
    {
        Span<byte> text = stackalloc byte[LongestLiteral];
        Write("v "u8);
        foreach (var literal in solution)
        {
            Utf8Formatter.TryFormat(literal, text, out var length);
            text[length] = (byte)' ';
            Write(text[..(length + 1)]);
        }

        Write("0\n"u8);
    }

    /// <summary>Once the listing is full, the answers go on without their models.</summary>
    public void Add(QueryResult answer) =>
        CompetitionText.Write(IsFull ? answer with { Model = null } : answer, this, comments: true);
}
