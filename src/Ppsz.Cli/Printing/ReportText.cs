using System.Text;
using System.Text.Json;

namespace Ppsz.Cli.Printing;

/// <summary>
/// A JSON report as text for people: a line for each field, and for each item of a list that is not of numbers.
/// </summary>
/// <param name="names">The names of variables. With them, each literal of a plain list gets a line too.</param>
internal sealed class ReportText(IReadOnlyDictionary<int, string>? names = null)
{
    private static readonly string[] FieldsOfLiterals =
    [
        "model", "assumptions", "failedAssumptions", "frozen", "liquid", "assignment", "projection", "literals",
        "solutions", "solution", "order", "variable", "clause", "falsifiedClause",
    ];

    private static readonly ReportText Plain = new();

    public string Of(JsonElement report, params string[] omitted)
    {
        var text = new StringBuilder();
        foreach (var field in report.EnumerateObject().Where(field => !omitted.Contains(field.Name)))
        {
            var writer = WriterOf(field);
            var items = writer.ItemsOf(field.Value);
            text.Append($"{field.Name}: {(items.Count > 0 ? "" : writer.Inline(field.Value))}".TrimEnd()).Append('\n');
            items.ForEach(item => writer.AppendItem(text, item, depth: 1));
        }

        return text.ToString();
    }

    /// <summary>Writes one item of a list of solutions or clauses, as <see cref="Of"/> would.</summary>
    public void WriteItem(IReadOnlyList<int> literals, TextWriter text)
    {
        Span<char> digits = stackalloc char[11];
        text.Write(literals.Count == 0 ? "  -" : " ");
        foreach (var literal in literals)
        {
            literal.TryFormat(digits, out var length, provider: null);
            text.Write(' ');
            text.Write(digits[..length]);
            text.Write(NameAfter(literal));
        }

        text.Write('\n');
    }

    private static bool HoldsFields(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? value.GetArrayLength() > 0 && HoldsFields(value[0])
        : value.ValueKind == JsonValueKind.Object;

    private static List<JsonElement>? ChildrenOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty("children", out var children)
            ? [.. children.EnumerateArray()]
            : null;

    /// <summary>Names go beside literals and variables, at any depth, and beside no other number.</summary>
    private ReportText WriterOf(JsonProperty field) =>
        FieldsOfLiterals.Contains(field.Name) || HoldsFields(field.Value) ? this : Plain;

    private string NameAfter(long literal) =>
        names is not null && names.TryGetValue((int)Math.Abs(literal), out var name) ? $" ({name})" : "";

    private void AppendItem(StringBuilder text, JsonElement item, int depth)
    {
        text.Append(' ', 2 * depth).Append(Inline(item) is { Length: > 0 } line ? line : "-").Append('\n');
        ChildrenOf(item)?.ForEach(child => AppendItem(text, child, depth + 1));
    }

    /// <summary>What goes on lines of its own: the root of a tree, or the objects and lists in a list.</summary>
    private List<JsonElement> ItemsOf(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Number || names is not null)]
        : ChildrenOf(value) is null ? [] : [value];

    private string Inline(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => string.Join(
            ", ",
            value.EnumerateObject().Where(field => field.Name != "children")
                .Select(field => $"{field.Name} {WriterOf(field).Inline(field.Value)}")),
        JsonValueKind.Array => string.Join(
            ' ',
            value.EnumerateArray()
                .Select(item => item.ValueKind == JsonValueKind.Array ? $"({Inline(item)})" : Inline(item))),
        JsonValueKind.Number =>
            value.TryGetInt64(out var whole) ? $"{whole}{NameAfter(whole)}" : $"{value.GetDouble():G7}",
        JsonValueKind.String => value.ToString(),
        _ => value.GetRawText(),
    };
}
