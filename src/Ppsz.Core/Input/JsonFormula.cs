using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ppsz.Core.Input;
using Ppsz.Core.Input.Dimacs;

namespace Ppsz.Core.Dimacs;

/// <summary>
/// Reads <c>{"clauses": [[1, -2]]}</c> or <c>{"dimacs": "…"}</c> with options beside it, in UTF-8, UTF-16 or UTF-32.
/// Clauses become DIMACS text, so that one reader and one set of limits serve every input. The text is held in memory,
/// but no document tree is built: it would be many times as large.
/// </summary>
public static partial class JsonFormula
{
    private const int BytesToRecognize = 1024;
    private const int LongestParserMessage = 300;

    /// <summary>Whether a seekable stream starts like a JSON object. Its position does not change.</summary>
    public static bool Recognizes(Stream input)
    {
        Span<byte> start = stackalloc byte[BytesToRecognize];
        var length = input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        input.Position -= length;
        return StartsObject(start[..length]);
    }

    /// <summary>
    /// Gives the stream to hand to <see cref="DimacsReader"/>: the formula of a JSON object, or the bytes of any other
    /// input as they are. The result is null for a JSON object that has no formula.
    /// </summary>
    /// <param name="input">It need not be seekable, and stays open.</param>
    /// <param name="setOption">Gets each other member's name and value. A list comes as in <c>1,-2</c>.</param>
    /// <param name="maxBytes">The most bytes that a JSON input may have.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DimacsException">The JSON is malformed, has another shape, or is too large.</exception>
    public static Stream? Unwrap(
        Stream input, Action<string, string> setOption, long maxBytes, CancellationToken cancellation = default)
    {
        if (input.CanSeek && !Recognizes(input))
        {
            return input;
        }

        var (start, length) = input.CanSeek ? (input.Position, input.Length) : default;
        var source = new ChunkStream(ChunkStream.ChunksOf(input), long.MaxValue, cancellation);
        if (TakeJson(source, maxBytes, expectedBytes: length - start) is { } json)
        {
            return Read(json, setOption);
        }

        if (!input.CanSeek)
        {
            return source;
        }

        input.Position = start;
        return input;
    }

    /// <summary>
    /// For a caller that has no use for options, and so must not be given any. If the text is no JSON, the result is
    /// null and the text stays unread.
    /// </summary>
    internal static Stream? ReadAlone(ChunkStream text) => TakeJson(text, text.MaxBytes, expectedBytes: 0) is { } json
        ? Read(
            json,
            (name, _) => throw BadOption(
                name, "stands beside a formula in an archive, a form or a library call, where it cannot be applied. "
                + "Take it out of the JSON, and give it separately."))
            ?? throw new DimacsException("The JSON has no formula. It needs clauses or dimacs.")
        : null;

    private static bool StartsObject(ReadOnlySpan<byte> start) =>
        (Encodings.WideEncodingOf(start) ?? Encoding.UTF8).GetString(start[..Math.Min(start.Length, BytesToRecognize)])
        .AsSpan().TrimStart("\uFEFF \t\r\n") is ['{', ..];

    /// <summary>
    /// All of the text if it is JSON. Otherwise null, and what was read to find that out is put back, so that DIMACS
    /// under a title in braces is streamed like any other.
    /// </summary>
    private static ArraySegment<byte>? TakeJson(ChunkStream text, long maxBytes, long expectedBytes)
    {
        if (!StartsObject(text.Peek(BytesToRecognize)))
        {
            return null;
        }

        using var seen = new MemoryStream();
        using var recorded = new ChunkStream(Record(), maxBytes, CancellationToken.None);
        var isDimacs = HasHeaderLine(recorded);
        var bytes = new ArraySegment<byte>(seen.GetBuffer(), 0, (int)seen.Length);
        if (isDimacs && !OpensDimacsString(bytes))
        {
            text.Prepend(bytes);
            return null;
        }

        return bytes;

        IEnumerable<ReadOnlyMemory<byte>> Record()
        {
            foreach (var chunk in ChunkStream.ChunksOf(text))
            {
                if (seen.Length + chunk.Length > Array.MaxLength)
                {
                    throw new DimacsException("JSON is held as a whole, and must be below 2 GiB. Use DIMACS.");
                }

                // A text with no header in its first mebibyte is nearly always JSON, and will be needed in full.
                if (seen.Length >= 1 << 20)
                {
                    var expected = Math.Min(Math.Min(expectedBytes, maxBytes), Array.MaxLength);
                    seen.Capacity = Math.Max(seen.Capacity, (int)expected);
                }

                seen.Write(chunk.Span);
                yield return chunk;
            }
        }
    }

    /// <summary>
    /// A title above the header may start with a brace, and no line of valid JSON starts with a 'p'. The scanner of
    /// DIMACS decides what a line and a space are, so no file that its parser accepts is taken for JSON.
    /// </summary>
    private static bool HasHeaderLine(ChunkStream text)
    {
        using var transcoded = Encodings.Transcode(text);
        var scanner = new DimacsScanner(transcoded ?? text);
        for (Token token; (token = scanner.Next()) != Token.End;)
        {
            if (token == Token.LineEnd)
            {
                continue;
            }

            if (Ascii.EqualsIgnoreCase(scanner.Bytes, "p"u8))
            {
                return true;
            }

            scanner.SkipLine();
        }

        return false;
    }

    /// <summary>
    /// Whether a file was pasted into the string "dimacs" with its line breaks unescaped. Reading that as DIMACS under
    /// a title would drop the options, and without <c>assume</c> the verdict could be wrong.
    /// </summary>
    private static bool OpensDimacsString(ArraySegment<byte> text)
    {
        var encoding = Encodings.WideEncodingOf(text) ?? Encoding.Latin1;
        var start = encoding.GetString(text[..Math.Min(text.Count, 1 << 24)]);
        return DimacsStringOrHeader().Match(start).Value.StartsWith('"');
    }

    [GeneratedRegex(@"""dimacs""\s*:\s*""|[\r\n][^\S\r\n]*[pP]\s")]
    private static partial Regex DimacsStringOrHeader();

    private static MemoryStream? Read(ArraySegment<byte> text, Action<string, string> setOption)
    {
        ReadOnlySpan<byte> bytes = Encodings.WideEncodingOf(text) is { } wide
            ? Encoding.Convert(wide, Encoding.UTF8, text.Array!, text.Offset, text.Count)
            : text.AsSpan();
        var json = new Utf8JsonReader(bytes[(bytes.StartsWith("\uFEFF"u8) ? 3 : 0)..]);
        try
        {
            return ReadObject(ref json, setOption);
        }
        catch (JsonException error)
        {
            var cause = Excerpt.Of(error.Message.Split(" LineNumber:")[0], LongestParserMessage);
            throw new DimacsException(
                $"The input is not valid JSON. {cause}", error.LineNumber + 1, error.BytePositionInLine + 1);
        }
        catch (InvalidOperationException)
        {
            throw new DimacsException("The input has a JSON string that is not valid Unicode. Save it as UTF-8.");
        }
    }

    private static DimacsException BadOption(string name, string fault) =>
        new($"The option {Excerpt.Of(name)} {fault}") { Option = Excerpt.Of(name) };

    private static MemoryStream? ReadObject(ref Utf8JsonReader json, Action<string, string> setOption)
    {
        MemoryStream? formula = null;
        json.Read();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = json.GetString()!;
            json.Read();
            if (json.TokenType == JsonTokenType.Null)
            {
                continue;
            }

            if (name is not ("clauses" or "dimacs"))
            {
                setOption(name, OptionText(ref json, name));
            }
            else if (formula is null)
            {
                formula = name == "clauses" ? ReadClauses(ref json) : ReadDimacs(ref json);
            }
            else
            {
                throw new DimacsException("The JSON has two formulas. Give either clauses or dimacs, once.");
            }
        }

        // Throws if anything follows the object.
        json.Read();
        return formula;
    }

    private static string OptionText(ref Utf8JsonReader json, string name)
    {
        if (json.TokenType == JsonTokenType.StartObject)
        {
            throw BadOption(name, "cannot be an object. Options stand directly beside the formula.");
        }

        if (json.TokenType != JsonTokenType.StartArray)
        {
            return json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan);
        }

        var text = new StringBuilder();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            text.Append(text.Length > 0 ? "," : "").Append(json.TokenType == JsonTokenType.Number
                ? Encoding.UTF8.GetString(json.ValueSpan)
                : throw BadOption(name, "cannot be a list of anything but numbers."));
        }

        return text.ToString();
    }

    private static MemoryStream ReadDimacs(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.String)
        {
            throw new DimacsException("dimacs must be a string.");
        }

        var text = new byte[json.ValueSpan.Length];
        return new MemoryStream(text, 0, json.CopyString(text));
    }

    private static MemoryStream ReadClauses(ref Utf8JsonReader json)
    {
        // The header needs the counts, so a copy of the reader goes ahead.
        var ahead = json;
        var (variables, clauses) = CopyClauses(ref ahead, Stream.Null);
        var dimacs = new MemoryStream();
        dimacs.Write(Encoding.ASCII.GetBytes($"p cnf {variables} {clauses}\n"));
        CopyClauses(ref json, dimacs);
        dimacs.Position = 0;
        return dimacs;
    }

    private static (long Variables, int Clauses) CopyClauses(ref Utf8JsonReader json, Stream dimacs)
    {
        const string Shape = "clauses must be a list of lists of literals, such as [[1, -2], [2]].";
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new DimacsException(Shape);
        }

        var (variables, clauses) = (0L, 0);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            clauses++;
            if (json.TokenType != JsonTokenType.StartArray)
            {
                throw new DimacsException($"Clause {clauses} is not a list. {Shape}");
            }

            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                var digits = json.TokenType == JsonTokenType.Number ? WithoutZeroFraction(json.ValueSpan) : [];
                if (!Utf8Parser.TryParse(digits, out int literal, out var used) || used < digits.Length || literal == 0)
                {
                    var token = Encoding.UTF8.GetString(json.ValueSpan[..Math.Min(20, json.ValueSpan.Length)]);
                    throw new DimacsException(
                        $"Clause {clauses} has the {json.TokenType.ToString().ToLowerInvariant()} "
                        + $"'{Excerpt.Of(token)}'. "
                        + "A literal is a variable's number or its negative, and no 0 ends a clause in JSON.");
                }

                variables = Math.Max(variables, Math.Abs((long)literal));
                dimacs.Write(digits);
                dimacs.WriteByte((byte)' ');
            }

            dimacs.Write("0\n"u8);
        }

        return (variables, clauses);
    }

    /// <summary>Programs that keep literals in an array of floating-point numbers write 2 as <c>2.0</c>.</summary>
    private static ReadOnlySpan<byte> WithoutZeroFraction(ReadOnlySpan<byte> number) =>
        number.TrimEnd((byte)'0') is [.. var whole, (byte)'.'] ? whole : number;
}
