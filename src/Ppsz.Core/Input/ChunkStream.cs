using System.Runtime.ExceptionServices;
using Ppsz.Core.Dimacs;

namespace Ppsz.Core.Input;

/// <summary>
/// A forward-only stream over chunks of bytes, which can look ahead. Every byte of an input passes through one, and
/// through another after decompression, so this is where the size limit and cancellation are enforced.
/// </summary>
internal sealed class ChunkStream(IEnumerable<ReadOnlyMemory<byte>> chunks, long maxBytes, CancellationToken cancellation)
    : Stream
{
    private const int ChunkSize = 1 << 16;

    private readonly IEnumerator<ReadOnlyMemory<byte>> source = chunks.GetEnumerator();
    private ReadOnlyMemory<byte> unread;
    private ExceptionDispatchInfo? fault;
    private long taken;

    public long MaxBytes => maxBytes;

    /// <summary>How far beyond <see cref="MaxBytes"/> the stream may go.</summary>
    public int Slack { get; set; }

    /// <summary>Whether reading past the end throws, for decoders that would take the end for data.</summary>
    public bool ThrowsAtEnd { get; set; }

    /// <summary>
    /// Whether zeros at the end of a read are kept for the next one. A decoder that reads ahead and stops at padding
    /// has then been given nothing but padding, which <see cref="LastReadWasZeros"/> shows.
    /// </summary>
    public bool SetsZerosApart { get; set; }

    public bool LastReadWasZeros { get; private set; }

    /// <summary>Whether a read has asked for bytes and got none.</summary>
    public bool HasRunDry { get; private set; }

    public bool IsAtEnd => Peek(1).IsEmpty;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => taken - unread.Length;
        set => throw new NotSupportedException();
    }

    /// <summary>The rest of <paramref name="stream"/>. Each chunk is valid until the next one is asked for.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> ChunksOf(Stream stream, byte[]? buffer = null)
    {
        buffer ??= NewBuffer();
        for (int count; (count = stream.Read(buffer, 0, buffer.Length)) > 0;)
        {
            yield return buffer.AsMemory(0, count);
        }
    }

    public static byte[] NewBuffer() => GC.AllocateUninitializedArray<byte>(ChunkSize);

    /// <summary>The next <paramref name="count"/> bytes or more, and fewer only at the end. They stay unread.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (unread.Length < count)
        {
            unread = unread.ToArray();
            var more = NextChunk();
            if (more.IsEmpty)
            {
                break;
            }

            unread = unread.IsEmpty ? more : (byte[])[.. unread.Span, .. more.Span];
        }

        return unread.Span;
    }

    /// <summary>Puts <paramref name="bytes"/> before what is still unread.</summary>
    public void Prepend(ReadOnlySpan<byte> bytes) => unread = (byte[])[.. bytes, .. unread.Span];

    /// <summary>Reads to the end, through the zeros with which tar programs fill their output's last block.</summary>
    /// <exception cref="InvalidDataException">There is something else.</exception>
    public void SkipPadding()
    {
        for (; !IsAtEnd; unread = default)
        {
            if (unread.Span.ContainsAnyExcept((byte)0))
            {
                throw new InvalidDataException();
            }
        }
    }

    /// <summary>Throws again what the source threw, which a decoder may have wrapped or swallowed.</summary>
    public void ThrowIfFaulted() => fault?.Throw();

    /// <summary>
    /// Fills the whole buffer unless the stream ends, because some decoders take a short read for the end.
    /// </summary>
    public override int Read(Span<byte> buffer)
    {
        var total = 0;
        while (total < buffer.Length && !IsAtEnd)
        {
            var count = Math.Min(unread.Length, buffer.Length - total);
            unread.Span[..count].CopyTo(buffer[total..]);
            unread = unread[count..];
            total += count;
        }

        if (total == 0 && !buffer.IsEmpty)
        {
            HasRunDry = true;
            return ThrowsAtEnd ? throw new EndOfStreamException() : 0;
        }

        return SetsZerosApart ? WithoutLastZeros(buffer[..total]) : total;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 0 ? -1 : value;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private int WithoutLastZeros(ReadOnlySpan<byte> read)
    {
        var length = read.TrimEnd((byte)0).Length;
        LastReadWasZeros = length == 0;
        if (LastReadWasZeros || length == read.Length)
        {
            return read.Length;
        }

        Prepend(read[length..]);
        return length;
    }

    private ReadOnlyMemory<byte> NextChunk()
    {
        ThrowIfFaulted();
        try
        {
            cancellation.ThrowIfCancellationRequested();
            var chunk = source.MoveNext() ? source.Current : default;
            taken += chunk.Length;
            return taken - Slack > maxBytes ? throw DimacsException.TooLarge(maxBytes) : chunk;
        }
        catch (Exception exception)
        {
            fault = ExceptionDispatchInfo.Capture(exception);
            throw;
        }
    }
}
