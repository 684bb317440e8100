using Ppsz.Service.Http;

namespace Ppsz.Service.Hosting;

/// <summary>Answers every error with problem details, whatever the client accepts.</summary>
internal sealed partial class ProblemMiddleware(RequestDelegate next, ILogger<ProblemMiddleware> logger)
{
    private static readonly Problem Fault =
        new(StatusCodes.Status500InternalServerError, "The service has a fault; its log has the details.");

    public async Task InvokeAsync(HttpContext http)
    {
        var response = http.Response;
        try
        {
            await next(http);
            if (response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
            {
                await Unanswered(http).WriteAsync(response);
            }
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
            http.Abort();
        }
        catch (Exception error)
        {
            var problem = Problem.Of(error);
            if (problem is null)
            {
                LogFault(error);
            }

            if (response.HasStarted)
            {
                // A download that breaks off must not look whole.
                http.Abort();
                return;
            }

            response.ContentLength = null;
            response.Headers.ContentDisposition = default;
            await (problem ?? Fault).WriteAsync(response);
        }
    }

    private static Problem Unanswered(HttpContext http) => new(http.Response.StatusCode, http.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => "There is no such job or route. /swagger lists the routes.",
        StatusCodes.Status405MethodNotAllowed => $"This route takes {http.Response.Headers.Allow}.",
        _ => "The request cannot be served.",
    });

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void LogFault(Exception error);
}
