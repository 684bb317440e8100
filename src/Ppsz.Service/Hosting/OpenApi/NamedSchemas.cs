using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Ppsz.Core.Kinds;
using Ppsz.Core.Search;
using Ppsz.Service.Jobs;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Ppsz.Service.Hosting;

/// <summary>
/// Schemas for what the code holds as plain text or JSON, so that a generated client has types for it.
/// </summary>
internal static class NamedSchemas
{
    /// <summary>Each kind of job, with the type of its report.</summary>
    public static string Kinds => string.Join(", ", JobKindTable.All.Select(
        kind => kind.Report is { } report ? $"`{kind.Name}` ({report.Name})" : $"`{kind.Name}`"));

    public static IOpenApiSchema Reason(SchemaRepository schemas) => Define(schemas, nameof(StopReason), () =>
    {
        var reason = OneOf(typeof(StopReason).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (string)field.GetRawConstantValue()!));
        reason.Description = "Why the verdict is unknown. Beside an unsatisfiable verdict, why a core or the failed "
            + "assumptions were not shrunk to the end. A later release may add values.";
        return reason;
    });

    /// <summary>The reports are internal to the library, which gives them out only as JSON.</summary>
    public static IOpenApiSchema Report(ISchemaGenerator generator, SchemaRepository schemas) =>
        Define(schemas, "AnalysisReport", () => new()
        {
            Type = JsonSchemaType.Object,
            Description = "The report. The job's `kind` decides its type. "
                + "After a limit it is partial and says so, or is missing.",
            AnyOf =
            [
                .. JobKindTable.All.Select(kind => kind.Report).OfType<Type>().Distinct()
                    .OrderBy(type => type.Name, StringComparer.Ordinal)
                    .Select(type => generator.GenerateSchema(type, schemas)),
            ],
        });

    public static IOpenApiSchema Event(ISchemaGenerator generator, SchemaRepository schemas) => new OpenApiSchema
    {
        Description = "Each event of the stream: the name on its `event:` line, and the JSON on its `data:` line.",
        OneOf =
        [
            Define(schemas, "JobEvent", () =>
                Event(["progress", "done"], generator.GenerateSchema(typeof(Job), schemas))),
            Define(
                schemas, "DeletedEvent", () =>
                    Event(["deleted"], generator.GenerateSchema(typeof(DeletedJob), schemas))),
        ],
    };

    private static OpenApiSchema Event(string[] names, IOpenApiSchema data) => new()
    {
        Type = JsonSchemaType.Object,
        Required = new HashSet<string> { "event", "data" },
        Properties = new Dictionary<string, IOpenApiSchema> { ["event"] = OneOf(names), ["data"] = data },
    };

    private static OpenApiSchema OneOf(IEnumerable<string> values) =>
        new() { Type = JsonSchemaType.String, Enum = [.. values.Select(value => (JsonNode)value)] };

    private static OpenApiSchemaReference Define(SchemaRepository schemas, string name, Func<OpenApiSchema> make) =>
        schemas.Schemas.ContainsKey(name) ? new(name) : schemas.AddDefinition(name, make());
}
