namespace Ppsz.Service.Http;

/// <summary>What a status means on one route.</summary>
internal sealed record AnswerNote(int Status, string Meaning);

/// <summary>Marks a route that reads formulas from its body, which no parameter of its handler shows.</summary>
internal sealed record TakesFormulas(bool Many);

/// <summary>Marks a route that honours <c>Idempotency-Key</c>.</summary>
internal sealed record TakesIdempotencyKey;

/// <summary>Marks a route that needs a key on a service that has keys.</summary>
internal sealed record NeedsKey;

/// <summary>Describes routes for the OpenAPI document.</summary>
internal static class RouteDocs
{
    /// <summary>A group of routes that need a key and the database.</summary>
    public static RouteGroupBuilder MapOwned(this RouteGroupBuilder api, string path, string tag) =>
        api.MapGroup(path).WithTags(tag).WithMetadata(new NeedsKey())
            .Refuses(StatusCodes.Status401Unauthorized, "The service has keys, and the request has none of them.")
            .Refuses(StatusCodes.Status403Forbidden, "A browser sent the request for another web site.")
            .Refuses(
                StatusCodes.Status503ServiceUnavailable,
                "The database is not available, or other work takes up the memory; see `Retry-After`.");

    /// <summary>A route that waits for its whole body.</summary>
    public static RouteHandlerBuilder ReadsBody(this RouteHandlerBuilder route) =>
        route.Refuses(StatusCodes.Status408RequestTimeout, "The upload stalled. No job was made.");

    /// <summary>A route that makes jobs.</summary>
    public static RouteHandlerBuilder Submits(this RouteHandlerBuilder route) =>
        route.WithMetadata(new TakesIdempotencyKey())
            .ReadsBody()
            .Refuses(StatusCodes.Status422UnprocessableEntity, "The `Idempotency-Key` was used for another request.")
            .Refuses(
                StatusCodes.Status429TooManyRequests, "Too many submissions or unfinished jobs; see `Retry-After`.");

    public static RouteHandlerBuilder Named(
        this RouteHandlerBuilder route, string operationId, string summary, string description) =>
        route.WithName(operationId).WithSummary(summary).WithDescription(description);

    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, params IEnumerable<RouteOption> options) =>
        route.WithMetadata([.. options]).Refuses(
            StatusCodes.Status400BadRequest, "An option is unknown or has a bad value.");

    public static RouteHandlerBuilder Answers<T>(
        this RouteHandlerBuilder route, int status, string meaning, string contentType = "application/json") =>
        route.Produces<T>(status, contentType).WithMetadata(new AnswerNote(status, meaning));

    public static T Refuses<T>(this T routes, int status, string meaning)
        where T : IEndpointConventionBuilder =>
        routes.WithMetadata(
            new ProducesResponseTypeMetadata(status, typeof(Problem), [Problem.ContentType]),
            new AnswerNote(status, meaning));
}
