using Npgsql;
using OpenTelemetry.Metrics;
using Ppsz.Core;
using Ppsz.Service.Http;
using Ppsz.Service.Storage;
using Serilog;
using Serilog.Events;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Hosting;

/// <summary>Logs, metrics and health.</summary>
internal static class Telemetry
{
    private static readonly TimeSpan ReadinessTimeout = TimeSpan.FromSeconds(2);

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

    public static void MapTelemetry(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint();
        var health = app.MapGroup("").WithTags("Health");
        health.MapGet("/healthz", () => "ok\n")
            .Named("getHealth", "Is the process alive?", "It does not depend on the database.")
            .Answers<string>(Status200OK, "It is.", "text/plain");
        health.MapGet("/readyz", ReadinessAsync)
            .Named("getReadiness", "Can it serve?", "It can once the database answers and has its tables.")
            .Answers<string>(Status200OK, "It can.", "text/plain")
            .Refuses(Status503ServiceUnavailable, "The database is not available.");
    }

    private static async Task<string> ReadinessAsync(Schema schema, Database database)
    {
        // Not a cancellation token, since cancelling a query waits for the very server that may be hanging.
        var ping = PingAsync(database);
        var isReady = await Task.WhenAny(ping, Task.Delay(ReadinessTimeout)) == ping && await ping;
        return isReady && schema.Ready.IsCompleted ? "ready\n" : throw new RefusalException(Problem.NoDatabase);
    }

    private static async Task<bool> PingAsync(Database database)
    {
        try
        {
            await using var ping = database.Source.CreateCommand("SELECT 1");
            await ping.ExecuteScalarAsync();
            return true;
        }
        catch (Exception error) when (error is NpgsqlException || Database.IsOutage(error))
        {
            return false;
        }
    }
}
