using System.Runtime.CompilerServices;
using System.Text;
using Ppsz.Core.Dimacs;

namespace Ppsz.Core.Input.Dimacs;

internal enum Token
{
    Number,
    Word,
    LineEnd,
    End,
}

/// <summary>A line and a column, both counted from 1.</summary>
internal readonly record struct Place(long Line, long Column)
{
    public DimacsException Error(string cause) => new(cause, Line, Column);
}

/// <summary>
/// Cuts ASCII, UTF-8 or Latin-1 text into tokens, in constant memory however long a line is. It knows the spaces and
/// minus signs that arrive with pasted text. The last line always gets a <see cref="Token.LineEnd"/>.
/// </summary>
internal sealed class DimacsScanner(Stream text)
{
    private const int LongestWord = 40;
    private const int LongestNumber = 18;
    private const int Lookahead = 64;
    private const int LongestRest = 1024;

    // A zero byte after the data stops every loop over digits.
    private readonly byte[] buffer = ChunkStream.NewBuffer();
    private int position;
    private int end;
    private int tokenStart;
    private bool isDrained;
    private long line = 1;

    // Where the line would start in the buffer if each of its characters took one byte.
    private long lineStart;

    /// <summary>
    /// The value of a <see cref="Token.Number"/>; ±<see cref="long.MaxValue"/> if it has too many digits.
    /// </summary>
    public long Value { get; private set; }

    /// <summary>Whether that number has a needless leading zero.</summary>
    public bool IsPadded { get; private set; }

    /// <summary>Whether there is a line break in what has been read, which is up to 64 KiB ahead.</summary>
    public bool HasLineBreak { get; private set; }

    /// <summary>Where the last number or word starts.</summary>
    public Place Place => new(line, tokenStart - lineStart + 1);

    /// <summary>The last number or word, or the start of a long one.</summary>
    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(tokenStart, Math.Min(position - tokenStart, LongestWord));

    /// <summary><see cref="Bytes"/>, safe to print.</summary>
    public string Text => string.Concat(Encoding.UTF8.GetString(Bytes)
        .Select(c => c is > ' ' and <= '~' || char.IsLetter(c) ? $"{c}" : $"\\u{(int)c:X4}"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Token Next()
    {
        // Nearly every token is a short number between single spaces or line feeds.
        var bytes = buffer;
        var at = position;
        if (end - at >= Lookahead)
        {
            at += bytes[at] == ' ' ? 1 : 0;
            var start = at;
            var negative = bytes[at] == '-' ? 1 : 0;
            at += negative;
            var first = at;
            var value = 0L;
            for (uint digit; (digit = (uint)(bytes[at] - '0')) <= 9; at++)
            {
                value = (10 * value) + digit;
            }

            if ((uint)(at - first - 1) < LongestNumber && bytes[at] is (byte)' ' or (byte)'\n'
                && (bytes[first] != '0' || at - start == 1))
            {
                (tokenStart, position, Value, IsPadded) = (start, at, (value ^ -negative) + negative, false);
                return Token.Number;
            }
        }

        return NextOfAnyKind(passesLineEnd: true);
    }

    /// <summary>Like <see cref="Next"/>, but it stays before the end of the line however often it is called.</summary>
    public Token NextInLine() => NextOfAnyKind(passesLineEnd: false);

    /// <summary>The text from the last token to the end of its line, or the first kilobyte of that.</summary>
    public string RestOfLine()
    {
        position = tokenStart;
        while (end - position < LongestRest && !isDrained)
        {
            Refill();
        }

        var rest = buffer.AsSpan(position, Math.Min(end - position, LongestRest));
        var length = rest.IndexOfAny((byte)'\n', (byte)'\r');

        // A line that is cut off may end inside a character, and is UTF-8 all the same.
        return length < 0 ? Encoding.UTF8.GetString(rest) : Encodings.Utf8Or(Encoding.Latin1, rest[..length]);
    }

    /// <summary>Skips to just before the end of the line.</summary>
    public void SkipLine()
    {
        int distance;
        while ((distance = buffer.AsSpan(position..end).IndexOfAny((byte)'\n', (byte)'\r')) < 0 && !isDrained)
        {
            position = end;
            Refill();
        }

        position = distance < 0 ? end : position + distance;
    }

    private static int SpaceLength(ReadOnlySpan<byte> rest) => rest switch
    {
        [(byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f' or 0xA0, ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, (>= 0x80 and <= 0x8A) or 0xAF, ..] or [0xE3, 0x80, 0x80, ..] => 3,
        _ => 0,
    };

    /// <summary>
    /// Besides '-': the minus sign, the hyphens and the en dash of Unicode, and Windows-1252's en dash.
    /// </summary>
    private static int MinusLength(ReadOnlySpan<byte> rest) => rest switch
    {
        [(byte)'-' or 0x96, ..] => 1,
        [0xE2, 0x88, 0x92, ..] or [0xE2, 0x80, >= 0x90 and <= 0x93, ..] => 3,
        _ => 0,
    };

    private static bool EndsToken(ReadOnlySpan<byte> rest) =>
        rest is [(byte)'\n' or (byte)'\r', ..] || SpaceLength(rest) > 0;

    private Token NextOfAnyKind(bool passesLineEnd)
    {
        while (true)
        {
            if (end - position < Lookahead && !isDrained)
            {
                Refill();
            }

            var rest = buffer.AsSpan(position..end);
            if (rest.IsEmpty)
            {
                return Token.End;
            }

            if (rest[0] is (byte)'\n' or (byte)'\r')
            {
                if (passesLineEnd)
                {
                    position += rest is [(byte)'\r', (byte)'\n', ..] ? 2 : 1;
                    (line, lineStart) = (line + 1, position);
                }

                return Token.LineEnd;
            }

            var isByteOrderMark = position == lineStart && rest is [0xEF, 0xBB, 0xBF, ..];
            var skipped = isByteOrderMark ? 3 : SpaceLength(rest);
            if (skipped == 0)
            {
                return NumberOrWord(rest);
            }

            position += skipped;
            lineStart += isByteOrderMark ? skipped : skipped - 1;
        }
    }

    private Token NumberOrWord(ReadOnlySpan<byte> rest)
    {
        var minus = MinusLength(rest);
        var first = rest[0] == '+' ? 1 : minus;
        var (length, value) = (first, 0L);
        for (; length < LongestWord && char.IsAsciiDigit((char)rest[length]); length++)
        {
            value = length - first < LongestNumber ? (10 * value) + rest[length] - '0' : long.MaxValue;
        }

        // "-0" is a word: it may be a negated variable of a formula that counts from 0.
        var isNumber =
            length > first && (value != 0 || first == 0) && (length == LongestWord || EndsToken(rest[length..]));
        while (length < LongestWord && !EndsToken(rest[length..]))
        {
            length++;
        }

        (tokenStart, position) = (position, position + length);
        (Value, IsPadded) = (minus > 0 ? -value : value, rest[first] == '0' && length > first + 1);
        return isNumber ? Token.Number : Token.Word;
    }

    private void Refill()
    {
        buffer.AsSpan(position..end).CopyTo(buffer);
        (end, lineStart, position) = (end - position, lineStart - position, 0);
        var count = text.ReadAtLeast(buffer.AsSpan(end..^2), Lookahead, throwOnEndOfStream: false);
        HasLineBreak = HasLineBreak || buffer.AsSpan(end, count).ContainsAny((byte)'\n', (byte)'\r');
        end += count;
        isDrained = count < Lookahead;
        if (isDrained)
        {
            buffer[end++] = (byte)'\n';
        }

        buffer[end] = 0;
    }
}
