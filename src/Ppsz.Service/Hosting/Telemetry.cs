using OpenTelemetry.Metrics;
using Ppsz.Core;
using Ppsz.Service.Http;
using Ppsz.Service.Scheduling;
using Serilog;
using Serilog.Events;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Hosting;

/// <summary>Logs, metrics and health.</summary>
internal static partial class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSerilog(log => log.ReadFrom.Configuration(builder.Configuration));
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(JobMetrics.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
            .AddPrometheusExporter());
    }

    /// <summary>One line for each request. It has no header and no query, so it can have no key.</summary>
    public static void UseRequestLog(this WebApplication app) => app.UseSerilogRequestLogging(log =>
    {
        log.MessageTemplate = "{RequestMethod} {RequestPath} answered {StatusCode} in {Elapsed:0.0} ms, job {JobId}";
        log.GetLevel = (http, _, _) => http.Request.Path.Value is "/healthz" or "/readyz" or "/metrics" ? LogEventLevel.Debug
            : http.Response.StatusCode >= Status500InternalServerError ? LogEventLevel.Warning
            : LogEventLevel.Information;
        log.GetMessageTemplateProperties = (http, _, elapsed, status) =>
        [
            new("RequestMethod", new ScalarValue(Excerpt.Of(http.Request.Method))),
            // Escaped, so that a path cannot begin a line of its own.
            new("RequestPath", new ScalarValue(Excerpt.Of(http.Request.Path.ToUriComponent(), 200))),
            new("StatusCode", new ScalarValue(status)),
            new("Elapsed", new ScalarValue(elapsed)),
            // Parsed, since the route also takes an id with any amount of white space around it.
            new("JobId", new ScalarValue(Guid.TryParse($"{http.GetRouteValue("id")}", out var id) ? id : "-")),
        ];
    });

    [LoggerMessage(LogLevel.Information, "The private database is at {Connection}. For pg_dump, source {Script}")]
    public static partial void LogPrivateCluster(
        this Microsoft.Extensions.Logging.ILogger logger, string connection, string script);

    public static void MapTelemetry(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint();
        var health = app.MapGroup("").WithTags("Health");
        health.MapGet("/healthz", () => "ok\n")
            .Named("getHealth", "Is the process alive?", "It does not depend on the database.")
            .Answers<string>(Status200OK, "It is.", "text/plain");
        health.MapGet("/readyz", ReadinessAsync)
            .Named("getReadiness", "Can it serve?", "It can while the database has its tables and takes writes.")
            .Answers<string>(Status200OK, "It can.", "text/plain")
            .Refuses(Status503ServiceUnavailable, "The database is not available.");
    }

    private static async Task<string> ReadinessAsync(Readiness readiness) =>
        await readiness.FindObstacleAsync() is { } obstacle ? throw new RefusalException(obstacle) : "ready\n";
}
