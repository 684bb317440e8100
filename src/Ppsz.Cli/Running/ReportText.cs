using System.Text;
using System.Text.Json;

namespace Ppsz.Cli.Running;

/// <summary>
/// A JSON report as text for people: a line for each field, and for each item of a list that is not of numbers.
/// </summary>
internal static class ReportText
{
    public static string Of(JsonElement report, params string[] omitted)
    {
        var text = new StringBuilder();
        foreach (var field in report.EnumerateObject().Where(field => !omitted.Contains(field.Name)))
        {
            var items = ItemsOf(field.Value);
            text.Append($"{field.Name}: {(items.Count > 0 ? "" : Inline(field.Value))}".TrimEnd()).Append('\n');
            items.ForEach(item => AppendItem(text, item, depth: 1));
        }

        return text.ToString();
    }

    private static void AppendItem(StringBuilder text, JsonElement item, int depth)
    {
        text.Append(' ', 2 * depth).Append(Inline(item) is { Length: > 0 } line ? line : "-").Append('\n');
        ChildrenOf(item)?.ForEach(child => AppendItem(text, child, depth + 1));
    }

    /// <summary>What goes on lines of its own: the root of a tree, or the objects and lists in a list.</summary>
    private static List<JsonElement> ItemsOf(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Number)]
        : ChildrenOf(value) is null ? [] : [value];

    private static List<JsonElement>? ChildrenOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty("children", out var children)
            ? [.. children.EnumerateArray()]
            : null;

    private static string Inline(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => string.Join(
            ", ",
            value.EnumerateObject().Where(field => field.Name != "children")
                .Select(field => $"{field.Name} {Inline(field.Value)}")),
        JsonValueKind.Array => string.Join(
            ' ',
            value.EnumerateArray()
                .Select(item => item.ValueKind == JsonValueKind.Array ? $"({Inline(item)})" : Inline(item))),
        JsonValueKind.Number => value.TryGetInt64(out var whole) ? $"{whole}" : $"{value.GetDouble():G7}",
        JsonValueKind.String => value.ToString(),
        _ => value.GetRawText(),
    };
}
