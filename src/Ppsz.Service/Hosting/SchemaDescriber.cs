using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Ppsz.Core.Search;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Ppsz.Service.Hosting;

/// <summary>Rewords for HTTP clients what the library's comments say to C# programmers.</summary>
internal sealed partial class SchemaDescriber : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties: { Count: > 0 } fields } record)
        {
            return;
        }

        // A later version may add fields, which must not break a client.
        record.AdditionalPropertiesAllowed = true;
        foreach (var field in fields.Values.OfType<OpenApiSchema>().Append(record).Where(part => part.Description is not null))
        {
            field.Description = Reference().Replace(field.Description!, name => Reword(name.Groups[1].Value));
        }

        if (context.Type == typeof(SolveOptions))
        {
            record.Description = "What the job runs and within which limits. An option that is absent has its default.";
            foreach (var option in OptionTable.All)
            {
                fields[option.Name].Description = option.Description;
            }
        }
        else if (context.Type == typeof(SolveResult))
        {
            fields["analysis"] = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Description = "The report of the `analysis` option. After a limit it is partial and says so, or is missing.",
            };
            fields["reason"].Description = "Why the verdict is unknown, such as "
                + $"`{StopReason.TimeLimit}`, `{StopReason.TickLimit}`, `{StopReason.Cancelled}` or `{StopReason.Exhausted}`.";
        }
    }

    private static string Reword(string member) => member == nameof(InstancesProgress.SampleSize)
        ? $"{InstancesProgress.SampleSize}"
        : $"`{JsonNamingPolicy.CamelCase.ConvertName(member)}`";

    [GeneratedRegex(@"Ppsz(?:\.(\w+))+")]
    private static partial Regex Reference();
}
