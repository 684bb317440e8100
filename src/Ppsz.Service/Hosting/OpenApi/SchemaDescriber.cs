using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.OpenApi;
using Ppsz.Core.Search;
using Ppsz.Service.Jobs;
using Ppsz.Service.Storage;
using Ppsz.Shared;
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
            fields["analysis"] = NamedSchemas.Report(context.SchemaGenerator, context.SchemaRepository);
            fields["reason"] = NamedSchemas.Reason(context.SchemaRepository);
        }
        else if (context.Type == typeof(Job))
        {
            fields["kind"].Description += $" One of {NamedSchemas.Kinds}. A later release may add values.";
        }
        else if (context.Type == typeof(SetResult))
        {
            fields["state"] = context.SchemaGenerator.GenerateSchema(typeof(JobState), context.SchemaRepository);
            fields["reason"] = NamedSchemas.Reason(context.SchemaRepository);
        }
    }

    private static string Reword(string member) => member == nameof(InstancesProgress.SampleSize)
        ? $"{InstancesProgress.SampleSize}"
        : $"`{JsonNamingPolicy.CamelCase.ConvertName(member)}`";

    [GeneratedRegex(@"Ppsz(?:\.(\w+))+")]
    private static partial Regex Reference();
}
