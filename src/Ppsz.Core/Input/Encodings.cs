using System.Text;
using System.Text.Unicode;

namespace Ppsz.Core.Input;

/// <summary>Tells UTF-16 and UTF-32 by a byte-order mark, or by the zero bytes of a first ASCII character.</summary>
internal static class Encodings
{
    /// <summary>The encoding, or null for ASCII, UTF-8 and Latin-1, which are read as they are.</summary>
    public static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>Text in an older encoding is hardly ever valid UTF-8.</summary>
    public static string Utf8Or(Encoding older, ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : older).GetString(text);

    /// <summary>The text as UTF-8 if its encoding is wide, and else null.</summary>
    public static Stream? Transcode(ChunkStream text) => WideEncodingOf(text.Peek(4)) is { } encoding
        ? Encoding.CreateTranscodingStream(text, encoding, Encoding.UTF8, leaveOpen: true)
        : null;
}
