using System.Text;
using Ppsz.Core.Output;

namespace Ppsz.Core.Search;

/// <summary>
/// A result in the form of the SAT competitions: <c>c</c> lines, one <c>s</c> line, and <c>v</c> lines ending in 0. For
/// an incremental formula there is an <c>s</c> line for each query. All methods leave their output open, and the same
/// result always gives the same bytes.
/// </summary>
public static class CompetitionText
{
    // One more literal still fits in 80 columns.
    private const int FullLine = 68;

    /// <summary>Writes the result.</summary>
    public static void Write(SolveResult result, Stream output) => Write(result, output, comments: true);

    /// <summary>Writes the result, with or without its <c>c</c> lines.</summary>
    public static void Write(SolveResult result, Stream output, bool comments)
    {
        var text = new AsciiWriter(output);
        foreach (var query in result.Queries ?? [])
        {
            WriteAnswer(query, text, comments);
        }

        if (comments)
        {
            WriteComments(result, text);
            text.Flush();
            WriteTerms(result, output);
        }

        if (result.Queries is null || result.Verdict == Verdict.Unknown)
        {
            WriteAnswer(new QueryResult(result.Verdict, result.Model, result.FailedAssumptions), text, comments);
        }

        text.Flush();
        if (comments && result.Names is { } names)
        {
            WriteNames(result.Model ?? result.FailedAssumptions ?? [], names, output);
        }
    }

    /// <summary>Writes the answer to one query, with or without the <c>c</c> line of its failed assumptions.</summary>
    public static void Write(QueryResult answer, Stream output, bool comments)
    {
        var text = new AsciiWriter(output);
        WriteAnswer(answer, text, comments);
        text.Flush();
    }

    /// <summary>Writes only the <c>c</c> lines that say what the result assumes and is projected on.</summary>
    public static void WriteTerms(SolveResult result, Stream output)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        if (result.Assumptions is { } assumptions)
        {
            Comment("assumptions", assumptions);
        }

        if (result.Analysis is { } report && report.TryGetProperty("projection", out var projection))
        {
            Comment("projection", projection.EnumerateArray().Select(variable => variable.GetInt32()));
        }

        void Comment(string name, IEnumerable<int> literals) =>
            text.Write($"c {name}: {string.Join(' ', literals.Select(Named).DefaultIfEmpty("no variable"))}\n");

        string Named(int literal) => result.Names?.GetValueOrDefault(Math.Abs(literal)) is { } name
            ? FormattableString.Invariant($"{literal} ({name.ReplaceLineEndings(" ")})")
            : FormattableString.Invariant($"{literal}");
    }

    private static void WriteComments(SolveResult result, AsciiWriter text)
    {
        Comment("engine version", result.EngineVersion);
        Comment("ticks", $"{result.Ticks}");
        Comment("found by", result.FoundBy is var (lane, instance, shard)
            ? $"{lane}{(instance is null ? "" : $" {instance}")}{(shard is null ? "" : $" in shard {shard}")}"
            : null);
        Comment("explanation", result.FoundBy?.Explanation);
        Comment("reason", result.Reason);
        Comment("advice", result.Advice);
        foreach (var warning in result.Warnings ?? [])
        {
            Comment("warning", warning);
        }

        Comment("analysis", result.Analysis?.GetRawText());

        void Comment(string name, string? value) =>
            text.Write(value is null ? "" : $"c {name}: {value.ReplaceLineEndings(" ")}\n");
    }

    private static void WriteAnswer(QueryResult answer, AsciiWriter text, bool comments)
    {
        text.Write(answer.Verdict switch
        {
            Verdict.Satisfiable => "s SATISFIABLE\n",
            Verdict.Unsatisfiable => "s UNSATISFIABLE\n",
            _ => "s UNKNOWN\n",
        });
        if (answer.Model is { } model)
        {
            WriteModel(model, text);
        }

        if (comments && answer.FailedAssumptions is { } failed)
        {
            text.WriteLine("c failed assumptions: ", [.. failed]);
        }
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

    private static void WriteNames(IReadOnlyList<int> literals, IReadOnlyDictionary<int, string> names, Stream output)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        foreach (var literal in literals.Where(literal => names.ContainsKey(Math.Abs(literal))))
        {
            text.Write(
                FormattableString.Invariant($"c {literal} {names[Math.Abs(literal)].ReplaceLineEndings(" ")}\n"));
        }
    }
}
