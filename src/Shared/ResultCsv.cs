using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Ppsz.Shared;

/// <summary>A set's table as RFC 4180 CSV. The columns have the names of the JSON's fields.</summary>
internal static class ResultCsv
{
    private const string Header =
        "name,algorithm,state,verdict,reason,seconds,ticks,variables,clauses,file,jobId,error,change";

    /// <summary>
    /// Without a byte-order mark Excel garbles whatever is not ASCII. Many programs take the mark for a part of the
    /// first column's name, so a table that does not need it has none.
    /// </summary>
    public static byte[] FileOf(IEnumerable<SetResult> rows)
    {
        var text = Utf8Of(rows);
        return Ascii.IsValid(text) ? text : [.. Encoding.UTF8.Preamble, .. text];
    }

    /// <summary>Standard output gets the mark only at the start of a file. A pipe leads to a program.</summary>
    public static void Print(IEnumerable<SetResult> rows)
    {
        using var output = Console.OpenStandardOutput();
        output.Write(IsOutputAnEmptyFile() ? FileOf(rows) : Utf8Of(rows));
    }

    private static string Line(SetResult row) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Cell(row.Name)},{row.Algorithm},{row.State},{row.Verdict?.ToString().ToLowerInvariant()},{row.Reason},"
        + $"{row.Seconds:0.000},{row.Ticks},{row.Variables},{row.Clauses},{row.File},{row.JobId},{Cell(row.Error)},"
        + $"{row.Change}{(row.Assumptions is { } assumed ? $",{Cell(string.Join(' ', assumed))}" : "")}\r\n");

    /// <summary>All rows of a set have the same assumptions, or none.</summary>
    private static byte[] Utf8Of(IEnumerable<SetResult> rows) => Encoding.UTF8.GetBytes(
        $"{Header}{(rows.FirstOrDefault()?.Assumptions is null ? "" : ",assumptions")}\r\n"
        + string.Concat(rows.Select(Line)));

    private static bool IsOutputAnEmptyFile()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return false;
        }

        using var output = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return output.CanSeek && output.Length == 0;
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts with one of four signs, quoted or not, so an apostrophe goes before it. In
    /// many countries it also starts a cell at each semicolon, whatever the quotes say.
    /// </summary>
    private static string Cell(string? text)
    {
        var parts = string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter)).Split(';');
        var inert = string.Join(';', parts.Select(part => StartsFormula(part) ? $"'{part}" : part));
        return inert.AsSpan().ContainsAny(",;\"") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    private static bool StartsFormula(string text) =>
        text.FirstOrDefault(letter => letter != '"' && !char.IsWhiteSpace(letter)) is '=' or '+' or '-' or '@';
}
