using Ppsz.Core.Input;
using Ppsz.Core.Input.Archives;
using Ppsz.Core.Input.Dimacs;

namespace Ppsz.Core.Dimacs;

/// <summary>
/// Reads DIMACS CNF as people save it: plain or in gzip, xz, bzip2, zstd or a zip of one file, in any common encoding.
/// It mends a fault only where one reading is possible, says so in a warning, and refuses the rest. It also reads
/// a formula in JSON that has no options beside it; <see cref="JsonFormula.Unwrap"/> takes those out.
/// </summary>
public static class DimacsReader
{
    // Real formulas rarely compress this well.
    private const int BombRatio = 50;

    /// <summary>
    /// Reads <paramref name="input"/> to its end, and leaves it open. It need not be seekable.
    /// </summary>
    /// <exception cref="DimacsException">The input is no CNF formula, is ambiguous, or is beyond a limit.</exception>
    /// <exception cref="OperationCanceledException">Cancelled. A read that blocks is not cut short.</exception>
    public static DimacsFile Read(Stream input, DimacsOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new DimacsOptions();
        ArgumentOutOfRangeException.ThrowIfNegative(options.MaxBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(options.MaxVariables);

        var start = input.CanSeek ? input.Position : 0;
        using var raw = OpenRaw();
        if (Archive.Unpack(raw) is not { } chunks)
        {
            raw.Slack = 0;
            return input.CanSeek && input.Length - start > options.MaxBytes
                ? throw DimacsException.TooLarge(options.MaxBytes)
                : Parse(raw, options);
        }

        using var unpacked = new ChunkStream(input.CanSeek ? Watched() : chunks, options.MaxBytes, cancellation);
        try
        {
            return Parse(unpacked, options);
        }
        catch (DimacsException)
        {
            // Damage shows as nonsense in the text before a checksum tells of it, and it is the better explanation.
            unpacked.CopyTo(Stream.Null);
            throw;
        }

        ChunkStream OpenRaw() =>
            new(ChunkStream.ChunksOf(input), options.MaxBytes, cancellation) { Slack = Archive.Overhead };

        // An archive that swells like a bomb is measured to its end at once, before its clauses fill the memory.
        IEnumerable<ReadOnlyMemory<byte>> Watched()
        {
            var (total, isMeasured) = (0L, false);
            foreach (var chunk in chunks)
            {
                total += chunk.Length;
                if (!isMeasured && total > options.MaxBytes / 32 && total > BombRatio * raw.Position)
                {
                    var resume = input.Position;
                    input.Position = start;
                    using var again = OpenRaw();
                    using var whole = new ChunkStream(Archive.Unpack(again) ?? [], options.MaxBytes, cancellation);
                    whole.CopyTo(Stream.Null);
                    (input.Position, isMeasured) = (resume, true);
                }

                yield return chunk;
            }
        }
    }

    private static DimacsFile Parse(ChunkStream bytes, DimacsOptions options)
    {
        if (TarArchive.Recognizes(bytes))
        {
            throw new DimacsException("The input is a tar archive. Unpack it, and give one formula at a time.");
        }

        using var converted = JsonFormula.ReadAlone(bytes) ?? Encodings.Transcode(bytes);
        return new DimacsParser(new DimacsScanner(converted ?? bytes), options).Parse();
    }
}
