using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Printing;

/// <summary>
/// Standard output of an analysis, as text or JSON. Solutions are printed as they come, so they are the first field of
/// the report, and there may be any number of them.
/// </summary>
/// <param name="asJson">Whether to print the result's JSON.</param>
/// <param name="names">Gives the names of the variables once the formula has been read, or null.</param>
internal sealed class ReportPrinter(bool asJson, Func<IReadOnlyDictionary<int, string>?> names) : IDisposable
{
    private static readonly string[] Streamed = ["solutions", "truncated"];

    private readonly StreamWriter output = new(OpenOutput(), new UTF8Encoding(false), bufferSize: 1 << 16);

    // A search that was left behind at a time limit must not write into the result.
    private readonly Lock gate = new();
    private bool isClosed;
    private bool hasSolutions;

    public void Print(IReadOnlyList<int> solution)
    {
        lock (gate)
        {
            if (isClosed)
            {
                return;
            }

            if (asJson)
            {
                output.Write(hasSolutions ? ",[" : """{"analysis":{"solutions":[[""");
                output.Write(string.Join(',', solution));
                output.Write(']');
            }
            else
            {
                output.Write(hasSolutions ? "" : "solutions:\n");
                new ReportText(names()).WriteItem(solution, output);
            }

            hasSolutions = true;
        }
    }

    /// <summary>Passes on what has been printed, so that slow solutions do not wait for each other.</summary>
    public void Flush()
    {
        lock (gate)
        {
            output.Flush();
        }
    }

    public void Print(SolveResult result)
    {
        lock (gate)
        {
            isClosed = true;
        }

        // A search that was left behind has no result of its own, though its solutions are there to see.
        result = hasSolutions ? result with { Verdict = Verdict.Satisfiable } : result;
        output.Write(asJson ? $"{Json(result with { Names = names() })}\n" : Text(result));
    }

    public void Dispose() => output.Dispose();

    /// <summary>The console's own stream does not notice a closed pipe, and would go on listing for nobody.</summary>
    private static Stream OpenOutput() =>
        !OperatingSystem.IsWindows() && Console.IsOutputRedirected
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
            is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();

    private string Json(SolveResult result)
    {
        if (!hasSolutions)
        {
            return JsonSerializer.Serialize(result, PpszJson.Default.SolveResult);
        }

        var fields = result.Analysis?.EnumerateObject().Where(field => !Streamed.Contains(field.Name)) ?? [];
        var rest = JsonSerializer.Serialize(result with { Analysis = null }, PpszJson.Default.SolveResult);
        return $"]{string.Concat(fields.Select(field => $",{field}"))}}},{rest[1..]}";
    }

    private string Text(SolveResult result)
    {
        var text = new ReportText(names());
        var report = result.Analysis is { } findings ? text.Of(findings, ["dot", .. hasSolutions ? Streamed : []]) : "";
        var head = JsonSerializer.SerializeToElement(result with { Analysis = null }, PpszJson.Default.SolveResult);
        return report + text.Of(head, "foundBy", "engineVersion", "warnings");
    }
}
