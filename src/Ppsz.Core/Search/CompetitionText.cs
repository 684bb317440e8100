using Ppsz.Core.Dimacs;

namespace Ppsz.Core.Search;

/// <summary>
/// A result in the form of the SAT competitions: <c>c</c> lines, one <c>s</c> line, and <c>v</c> lines ending in 0.
/// </summary>
public static class CompetitionText
{
    // One more literal still fits in 80 columns.
    private const int FullLine = 68;

    /// <summary>
    /// Writes the result, and leaves <paramref name="output"/> open. The same result always gives the same bytes.
    /// </summary>
    public static void Write(SolveResult result, Stream output)
    {
        var text = new AsciiWriter(output);
        Comment("engine version", result.EngineVersion);
        Comment("ticks", $"{result.Ticks}");
        Comment("found by", result.FoundBy is var (lane, instance, shard)
            ? $"{lane}{(instance is null ? "" : $" {instance}")}{(shard is null ? "" : $" in shard {shard}")}"
            : null);
        Comment("reason", result.Reason);
        Comment("advice", result.Advice);
        foreach (var warning in result.Warnings ?? [])
        {
            Comment("warning", warning);
        }

        Comment("analysis", result.Analysis?.GetRawText());
        text.Write(result.Verdict switch
        {
            Verdict.Satisfiable => "s SATISFIABLE\n",
            Verdict.Unsatisfiable => "s UNSATISFIABLE\n",
            _ => "s UNKNOWN\n",
        });
        if (result.Model is { } model)
        {
            WriteModel(model, text);
        }

        text.Flush();

        void Comment(string name, string? value) =>
            text.Write(value is null ? "" : $"c {name}: {value.ReplaceLineEndings(" ")}\n");
    }

    private static void WriteModel(IReadOnlyList<int> model, AsciiWriter text)
    {
        text.Write("v");
        var column = 1;
        foreach (var literal in model)
        {
            text.Write(" ");
            column += 1 + text.Write(literal);
            if (column >= FullLine)
            {
                text.Write("\nv");
                column = 1;
            }
        }

        text.Write(" 0\n");
    }
}
