using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Ppsz.Service.Http;
using Ppsz.Service.Settings;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Ppsz.Service.Hosting;

/// <summary>
/// Adds to each operation what <see cref="RouteDocs"/> noted. The handlers read their options and bodies themselves,
/// since the framework's binding would refuse the content type that curl sends.
/// </summary>
internal sealed class OperationDescriber(LimitSettings limits) : IOperationFilter
{
    private const int ExampleWait = 10;
    private const string Example =
        "c Exactly one assignment satisfies this.\np cnf 3 4\n1 2 0\n-1 3 0\n-2 -3 0\n1 -2 0\n";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var notes = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        var options = notes.OfType<RouteOption>().ToList();
        var makesJobs = notes.OfType<TakesIdempotencyKey>().Any();
        var parameters = operation.Parameters ??= [];
        foreach (var id in parameters.Where(parameter => parameter.In == ParameterLocation.Path))
        {
            id.Description =
                context.ApiDescription.RelativePath!.Contains("/sets/") ? "The set's id." : "The job's id.";
        }

        foreach (var option in options)
        {
            parameters.Add(new OpenApiParameter
            {
                Name = option.Name,
                In = ParameterLocation.Query,
                Description = option.Description,
                Schema = WithinLimits(option),

                // Swagger UI fills an example in, so that Execute shows a verdict and not a job in the queue.
                Example = option.Name == "wait" && makesJobs ? ExampleWait : null,
            });
        }

        var responses = operation.Responses!;
        operation.Responses = [];
        foreach (var (status, meaning) in notes.OfType<AnswerNote>().OrderBy(note => note.Status))
        {
            var response = operation.Responses[$"{status}"] = responses[$"{status}"];
            response.Description = meaning;
            if (response.Content is { Count: > 1 } contents)
            {
                var text = contents.Single(content => content.Key.StartsWith("text/", StringComparison.Ordinal)).Value;
                text.Schema = new OpenApiSchema { Type = JsonSchemaType.String };
            }
            else if (response.Content?.TryGetValue("text/event-stream", out var stream) is true)
            {
                stream.Schema = NamedSchemas.Event(context.SchemaGenerator, context.SchemaRepository);
            }
        }

        if (notes.OfType<NeedsKey>().Any())
        {
            operation.Security = [Requirement(ApiDocument.Bearer, context), Requirement(ApiDocument.ApiKey, context), []];
        }

        if (notes.OfType<TakesFormulas>().SingleOrDefault() is { } formulas)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = formulas.Many ? Files() : Formula(options, context),
            };
        }

        if (makesJobs)
        {
            parameters.Add(new OpenApiParameter
            {
                Name = "Idempotency-Key",
                In = ParameterLocation.Header,
                Description = "Makes a retry safe: the same request under the same key returns what it made before.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
        }
    }

    private OpenApiSchema WithinLimits(RouteOption option)
    {
        var schema = SchemaOf(option);
        schema.Maximum = option.Name == "timeLimit" ? $"{limits.MaxJobSeconds}" : null;
        return schema;
    }

    private static OpenApiSecurityRequirement Requirement(string scheme, OperationFilterContext context) =>
        new() { [new OpenApiSecuritySchemeReference(scheme, context.Document)] = [] };

    private static OpenApiSchema SchemaOf(RouteOption option) => option.Type switch
    {
        "integer" => new() { Type = JsonSchemaType.Integer, Format = "int64" },
        "number" => new() { Type = JsonSchemaType.Number, Format = "double" },
        "boolean" => new() { Type = JsonSchemaType.Boolean },
        "array" when option.Choices is not null => ListOf(SchemaOf(option with { Type = "string" })),
        "array" => Literals(),
        _ => new() { Type = JsonSchemaType.String, Enum = option.Choices?.Select(choice => (JsonNode)choice).ToList() },
    };

    private static OpenApiSchema ListOf(OpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };

    private static OpenApiSchema Literals() => ListOf(new() { Type = JsonSchemaType.Integer, Format = "int32" });

    private static OpenApiSchema Binary() => new() { Type = JsonSchemaType.String, Format = "binary" };

    private static OpenApiMediaType Form(OpenApiSchema file) => new()
    {
        Schema = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "file" },
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = file },
        },
    };

    private static Dictionary<string, OpenApiMediaType> Files() =>
        new() { ["multipart/form-data"] = Form(ListOf(Binary())) };

    private static Dictionary<string, OpenApiMediaType> Formula(
        List<RouteOption> options, OperationFilterContext context)
    {
        var fields = new Dictionary<string, IOpenApiSchema>
        {
            ["clauses"] = Described(ListOf(Literals()), "The clauses, each a list of literals without a closing 0."),
            ["dimacs"] = Described(new() { Type = JsonSchemaType.String }, "The formula as DIMACS text."),
        };
        options.ForEach(option => fields[option.Name] = Described(SchemaOf(option), option.Description));
        var request = Described(
            new() { Type = JsonSchemaType.Object, Properties = fields },
            "Either `clauses` or `dimacs`, and any options.");
        return new()
        {
            ["text/plain"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String }, Example = Example },
            ["multipart/form-data"] = Form(Binary()),
            ["application/json"] = new()
            {
                Schema = context.SchemaRepository.AddDefinition("JobRequest", request),
                Example = JsonNode.Parse("""{"clauses": [[1, 2], [-1, 3], [-2, -3], [1, -2]]}"""),
            },
        };
    }

    private static OpenApiSchema Described(OpenApiSchema schema, string description)
    {
        schema.Description = description;
        return schema;
    }
}
