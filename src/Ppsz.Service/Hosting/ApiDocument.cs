using Microsoft.OpenApi;
using Ppsz.Core;

namespace Ppsz.Service.Hosting;

/// <summary>The OpenAPI document at /swagger/v1/swagger.json, and Swagger UI.</summary>
internal static class ApiDocument
{
    public const string Bearer = "bearer";
    public const string ApiKey = "apiKey";

    public static void AddApiDocument(this IServiceCollection services) => services.AddEndpointsApiExplorer().AddSwaggerGen(swagger =>
    {
        swagger.SwaggerDoc("v1", new OpenApiInfo
        {
            Title = "PpszService",
            Version = "v1",
            Description = "Submit a CNF formula, poll or stream the job, and get an answer that you can check and reproduce.",
        });
        const string KeyNote = "An owner's key. Only a service that has keys needs one.";
        swagger.AddSecurityDefinition(Bearer, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = KeyNote });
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
        swagger.SchemaFilter<SchemaDescriber>();
        swagger.OperationFilter<OperationDescriber>();
    });

    public static void UseApiDocument(this WebApplication app) => app.UseSwagger().UseSwaggerUI(page =>
    {
        page.DocumentTitle = "PpszService API";
        page.SwaggerEndpoint("v1/swagger.json", "v1");
        page.DisplayRequestDuration();
    });
}
