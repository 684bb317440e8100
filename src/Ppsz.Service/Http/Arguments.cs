using System.Globalization;
using System.Numerics;
using Ppsz.Core;
using Ppsz.Core.Search;

namespace Ppsz.Service.Http;

/// <summary>An option of a route. As the route's metadata it both admits the option and documents it.</summary>
/// <param name="Name">Its name in a query, a form or a JSON body.</param>
/// <param name="Type">Its JSON Schema type, as in <see cref="OptionSpec.Type"/>.</param>
/// <param name="Description">Its help text.</param>
/// <param name="Choices">The values that it may have, if they are few.</param>
internal sealed record RouteOption(string Name, string Type, string Description, IReadOnlyList<string>? Choices = null);

/// <summary>
/// The options of one request as text, from wherever they came. One that the route does not have is an error.
/// </summary>
internal sealed class Arguments
{
    private readonly IReadOnlyList<RouteOption> known;
    private readonly Dictionary<string, List<string>> values = [];

    /// <summary>Starts with those in the query.</summary>
    public Arguments(HttpContext http)
    {
        known = http.GetEndpoint()?.Metadata.GetOrderedMetadata<RouteOption>() ?? [];
        foreach (var (name, texts) in http.Request.Query)
        {
            foreach (var text in texts)
            {
                Add(name, text ?? "");
            }
        }
    }

    public string? this[string name] => values.TryGetValue(name, out var texts) ? string.Join(',', texts) : null;

    /// <exception cref="OptionException">The option is unknown, or already has another value.</exception>
    public void Add(string name, string text)
    {
        var option = known.FirstOrDefault(option => option.Name == name) ?? throw new OptionException(
            name,
            $"Unknown option '{Excerpt.Of(name)}'. "
            + $"The options here are {string.Join(", ", known.Select(each => each.Name))}.");
        if (!values.TryGetValue(name, out var earlier))
        {
            values[name] = [text];
        }
        else if (option.Type == "array")
        {
            earlier.Add(text);
        }
        else if (earlier[0] != text)
        {
            throw new OptionException(name, $"{name} is given twice, with different values.");
        }
    }

    /// <exception cref="OptionException">The text is no number of this type, or is out of range.</exception>
    public T? Number<T>(string name, T min, T max)
        where T : struct, INumber<T>
    {
        if (this[name] is not { } text)
        {
            return null;
        }

        var kind = typeof(T) == typeof(double) ? "a number" : "a whole number";
        var isNumber = T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && value >= min && value <= max
            ? value
            : throw new OptionException(name, $"{name} must be {kind} from {min} to {max}, not '{Excerpt.Of(text)}'.");
    }

    /// <summary>Sets those that are in <see cref="OptionTable"/>.</summary>
    public SolveOptions ApplyTo(SolveOptions options) => OptionTable.All
        .Where(option => values.ContainsKey(option.Name))
        .Aggregate(options, (sofar, option) => sofar.With(option.Name, this[option.Name]!));
}
