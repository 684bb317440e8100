using System.Globalization;
using System.Text;

namespace Ppsz.Core.Proofs.Checking;

/// <summary>
/// Tells the forms of a proof apart by its first bytes. A wrong guess can make a right proof fail, but never lets one
/// pass for a satisfiable formula, since the rules of both formats are sound for whatever is read.
/// </summary>
internal static class FormatGuess
{
    /// <summary>The name of a format that is not read, if the proof is in one. FRAT starts with an 'o' step.</summary>
    public static string? Foreign(ReadOnlySpan<byte> start)
    {
        while (start is [(byte)'c', ..] && start.IndexOf((byte)'\n') is > 0 and var end)
        {
            start = start[(end + 1)..];
        }

        return start switch
        {
            [(byte)'o', (byte)' ', ..] => "FRAT",
            [(byte)'o', ..] when start.Contains((byte)0) => "FRAT",
            _ => start.StartsWith("pseudo-Boolean proof"u8) ? "VeriPB" : null,
        };
    }

    /// <summary>A binary step ends in a zero byte, but LRAT's first deletion may be too long to show its end.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'a', ..] => true,
        [(byte)'d', ..] => start.Contains((byte)0) || NonAsciiBytes(start) > start.Length / 4,
        _ => false,
    };

    /// <summary>
    /// Only LRAT has a number before a 'd', or hints after a lemma. Since DRAT may have two steps on a line, the first
    /// line counts only if its number could be that of a lemma.
    /// </summary>
    public static bool IsTextLrat(ReadOnlySpan<byte> start, int inputs)
    {
        var lines = Encoding.Latin1.GetString(start).Split(['\n', '\r'])
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is [[not 'c', ..], ..])
            .ToList();
        return lines.Exists(words => words is [not "0", "d", ..])
            || (lines is [var first, ..]
                && long.TryParse(first[0], CultureInfo.InvariantCulture, out var id) && id > inputs
                && first.AsSpan(..^1).Contains("0"));
    }

    /// <summary>
    /// Zero bytes cut a binary proof into runs. In DRAT each starts with 'a' or 'd', while in LRAT the run after an 'a'
    /// holds hints. The format that explains more runs wins.
    /// </summary>
    public static bool IsBinaryLrat(ReadOnlySpan<byte> start, bool isWhole, int inputs)
    {
        List<byte[]> runs = [];
        foreach (var run in start.Split((byte)0))
        {
            runs.Add(start[run].ToArray());
        }

        if (runs.Count == 1)
        {
            // No clause is that long, but a list of deleted ones can be.
            return !isWhole;
        }

        if (isWhole || runs[^1] is [])
        {
            runs.RemoveAt(runs.Count - 1);
        }

        var asDrat = runs.TakeWhile(run => run is [(byte)'a' or (byte)'d', ..]).Count();
        var asLrat = 0;
        while (asLrat < runs.Count && runs[asLrat] is [(byte)'d', ..] or [(byte)'a', _, ..])
        {
            asLrat = Math.Min(runs.Count, asLrat + (runs[asLrat][0] == 'a' ? 2 : 1));
        }

        // The hint 50 is the byte 'd', so a short proof can fit both. LRAT ends with a numbered empty clause.
        return asLrat > asDrat
            || (asLrat == asDrat && isWhole && runs is [.., [(byte)'a', .. var last], [(byte)'d', ..]]
                && IsOneNumberAbove(last, inputs));
    }

    private static int NonAsciiBytes(ReadOnlySpan<byte> bytes) => bytes.ToArray().Count(each => each >= 0x80);

    private static bool IsOneNumberAbove(byte[] bytes, int least) =>
        bytes is [.. var low, < 0x80] && low.Length < 5 && Array.TrueForAll(low, each => each >= 0x80)
        && Enumerable.Reverse(bytes).Aggregate(0L, (code, each) => (code << 7) | (each & 0x7FL)) is var code
        && code % 2 == 0 && code / 2 > least;
}
