namespace Ppsz.Core;

/// <summary>Bounds a user's text before it goes into a message, so that an error stays small for any input.</summary>
public static class Excerpt
{
    /// <summary>
    /// The text as it is, or, if it has more than <paramref name="maxLength"/> characters, its start and its end with
    /// "..." between them. The end stays because a message that quotes its input often says there what is wrong.
    /// Control characters become spaces, so that the text cannot break a line or drive a terminal.
    /// </summary>
    /// <param name="text">Any text. Null counts as empty.</param>
    /// <param name="maxLength">The most characters to return; at least 3.</param>
    public static string Of(string? text, int maxLength = 80) =>
        string.Concat(Shorten(text ?? "", maxLength).Select(c => char.IsControl(c) ? ' ' : c));

    private static string Shorten(string text, int maxLength)
    {
        const string Gap = "...";
        ArgumentOutOfRangeException.ThrowIfLessThan(maxLength, Gap.Length);
        if (text.Length <= maxLength)
        {
            return text;
        }

        // Half of a surrogate pair would be invalid Unicode.
        var half = (maxLength - Gap.Length) / 2;
        var start = text.AsSpan(0, char.IsLowSurrogate(text[half]) ? Math.Max(0, half - 1) : half);
        var end = text.AsSpan(text.Length - half);
        return string.Concat(start, Gap, end is [var first, .. var rest] && char.IsLowSurrogate(first) ? rest : end);
    }
}
