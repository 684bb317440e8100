using System.Globalization;
using System.Text.Json;
using Ppsz.Cli.Running;
using Ppsz.Core;

namespace Ppsz.Cli.Checking;

/// <summary>
/// Reads a model from competition text, from MiniSat's result file, or from the JSON of a result or a job.
/// </summary>
internal static class ModelFile
{
    private const string NoModel = "The file holds no model: neither 'v' lines nor a JSON 'model'.";

    /// <exception cref="UsageException">There is no model in the file.</exception>
    public static List<int> Read(Stream input)
    {
        using var reader = new StreamReader(input);
        var text = reader.ReadToEnd();
        return text.AsSpan().TrimStart() is ['{', ..] ? FromJson(text) : FromText(text);
    }

    private static List<int> FromJson(string text)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            var result = json.RootElement.TryGetProperty("result", out var inner) ? inner : json.RootElement;
            return result.ValueKind == JsonValueKind.Object && result.TryGetProperty("model", out var model)
                ? [.. model.EnumerateArray().Select(literal => literal.GetInt32())]
                : throw new UsageException(NoModel);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new UsageException($"The model's JSON is malformed. {Excerpt.Of(error.Message, 300)}");
        }
    }

    private static List<int> FromText(string text)
    {
        List<int> model = [];
        var (number, hasEnded) = (0, false);
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            var values = line.Trim() switch
            {
                ['c' or 's', ..] or "SAT" or "UNSAT" or "INDET" => [],
                ['v', .. var rest] => rest,
                var bare => bare,
            };
            foreach (var range in values.SplitAny(' ', '\t'))
            {
                if (values[range].IsEmpty)
                {
                    continue;
                }

                if (hasEnded || !int.TryParse(values[range], CultureInfo.InvariantCulture, out var literal))
                {
                    var fault = hasEnded ? "goes on after the closing 0" : "is not a list of literals";
                    throw new UsageException($"Line {number} of the model {fault}.");
                }

                model.Add(literal);
                hasEnded = literal == 0;
            }
        }

        return model.Count == 0 ? throw new UsageException(NoModel) : hasEnded ? model[..^1] : model;
    }
}
