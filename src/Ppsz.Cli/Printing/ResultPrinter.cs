using System.Text;
using System.Text.Json;
using Ppsz.Cli.Running;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Printing;

/// <summary>Standard output of a verb that solves.</summary>
internal sealed class ResultPrinter(bool asJson, bool isQuiet, bool omitsModel) : IDisposable
{
    private readonly Stream output = Console.OpenStandardOutput();

    // A search that was left behind at a time limit must not write into the result.
    private readonly Lock gate = new();
    private bool isClosed;

    /// <summary>Set if the formula's queries are to get one answer together.</summary>
    public Cubes? Cubes { get; set; }

    /// <summary>Whether the answers to queries are printed one by one, before the result.</summary>
    public bool StreamsAnswers => !asJson && Cubes is null;

    public void Print(QueryResult answer)
    {
        lock (gate)
        {
            Cubes?.Take(answer);
            if (StreamsAnswers && !isClosed)
            {
                CompetitionText.Write(Trimmed(answer), output, comments: !isQuiet);
            }
        }
    }

    /// <summary>Prints a line of the answers that a service has written.</summary>
    public void PrintAnswerLine(string line)
    {
        // The result that follows has this line.
        var isRepeated = line.StartsWith("c assumptions:", StringComparison.Ordinal);
        if (!isRepeated && !(line.StartsWith('c') && isQuiet) && !(line.StartsWith('v') && omitsModel))
        {
            output.Write(Encoding.ASCII.GetBytes($"{line}\n"));
        }
    }

    public void Print(SolveResult result)
    {
        lock (gate)
        {
            isClosed = true;
        }

        result = result with
        {
            Model = omitsModel ? null : result.Model,
            Queries = asJson ? result.Queries?.Select(Trimmed).ToList()
                : StreamsAnswers && result.Queries is not null ? []
                : null,
        };
        if (asJson)
        {
            JsonSerializer.Serialize(output, result, PpszJson.Default.SolveResult);
            output.Write("\n"u8);
        }
        else
        {
            CompetitionText.Write(result, output, comments: !isQuiet);
        }
    }

    public void Dispose() => output.Dispose();

    private QueryResult Trimmed(QueryResult answer) => omitsModel ? answer with { Model = null } : answer;
}
