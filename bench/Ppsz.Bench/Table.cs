namespace Ppsz.Bench;

/// <summary>A Markdown table with aligned columns, to read in a terminal or to paste into the docs.</summary>
internal sealed class Table(params string[] heads)
{
    private readonly List<string[]> rows = [];

    public void Add(params string[] cells) => rows.Add(cells);

    public override string ToString()
    {
        var widths = heads.Select((_, column) => rows.Append(heads).Max(row => row[column].Length)).ToArray();
        string[][] lines = [heads, [.. widths.Select(width => new string('-', width))], .. rows];
        var padded = lines.Select(line => line.Zip(widths, (cell, width) => cell.PadRight(width)));
        return string.Concat(padded.Select(cells => $"| {string.Join(" | ", cells)} |\n"));
    }
}
