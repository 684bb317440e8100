using Microsoft.OpenApi;
using Ppsz.Core;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Ppsz.Service.Hosting;

/// <summary>The OpenAPI document at /swagger/v1/swagger.json, and Swagger UI.</summary>
internal static class ApiDocument
{
    public const string Bearer = "bearer";
    public const string ApiKey = "apiKey";

    public static void AddApiDocument(this IServiceCollection services) =>
        services.AddEndpointsApiExplorer().AddSwaggerGen(Describe);

    public static void UseApiDocument(this WebApplication app)
    {
        app.UseSwagger().UseSwaggerUI(page =>
        {
            page.DocumentTitle = "PpszService API";
            page.SwaggerEndpoint("v1/swagger.json", "v1");
            page.DisplayRequestDuration();
            page.EnableDeepLinking();
            page.EnableTryItOutByDefault();
            page.InjectStylesheet(Serve("first-run.css", "text/css"));
            page.InjectJavascript(Serve("first-run.js", "text/javascript"));
        });

        string Serve(string name, string type)
        {
            var assembly = typeof(ApiDocument).Assembly;
            app.MapGet($"/swagger/{name}", () => Results.Stream(assembly.GetManifestResourceStream(name)!, type))
                .ExcludeFromDescription();
            return name;
        }
    }

    private static void Describe(SwaggerGenOptions swagger)
    {
        swagger.SwaggerDoc("v1", new OpenApiInfo
        {
            Title = "PpszService",
            Version = "v1",
            Description = "Submit a CNF formula, poll or stream the job, and get an answer that you can check and reproduce.",
        });
        const string KeyNote = "An owner's key. Only a service that has keys needs one.";
        swagger.AddSecurityDefinition(Bearer, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = KeyNote,
        });
        swagger.AddSecurityDefinition(ApiKey, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.ApiKey,
            In = ParameterLocation.Header,
            Name = "X-Api-Key",
            Description = KeyNote,
        });
        swagger.SupportNonNullableReferenceTypes();
        swagger.NonNullableReferenceTypesAsRequired();
        swagger.IncludeXmlComments(typeof(Solver).Assembly);
        swagger.IncludeXmlComments(typeof(ApiDocument).Assembly);
        swagger.DocumentFilter<Chapters>();
        swagger.SchemaFilter<SchemaDescriber>();
        swagger.OperationFilter<OperationDescriber>();
    }

    /// <summary>Puts the routes that people come for first.</summary>
    private sealed class Chapters : IDocumentFilter
    {
        public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context) =>
            swaggerDoc.Tags = new HashSet<OpenApiTag>
            {
                new() { Name = "Jobs", Description = "Start with POST /api/v1/jobs, whose example runs as it stands." },
                new() { Name = "Sets", Description = "Many formulas under several algorithms, as a table." },
                new() { Name = "Catalog", Description = "What can be run, and what is proven about it." },
                new() { Name = "Health", Description = "For operators, as are /metrics (Prometheus) and /hangfire." },
            };
    }
}
