using Microsoft.OpenApi;
using Ppsz.Core.Search;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Ppsz.Service.Hosting;

/// <summary>Rewords for HTTP clients what the library's comments say to C# programmers.</summary>
internal sealed class SchemaDescriber : ISchemaFilter
{
    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties: { Count: > 0 } fields } record)
        {
            return;
        }

        // A later version may add fields, which must not break a client.
        record.AdditionalPropertiesAllowed = true;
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
            fields["reason"].Description = "Why the verdict is unknown, such as "
                + $"`{StopReason.TimeLimit}`, `{StopReason.TickLimit}`, `{StopReason.Cancelled}` or `{StopReason.Exhausted}`.";
        }
    }
}
