using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using Ppsz.Service.Http;
using Ppsz.Service.Storage;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>The stream of server-sent events.</summary>
internal static class EventRoute
{
    /// <summary>The feed gives every watcher of a job the same row, so its JSON is made once for all of them.</summary>
    private static readonly ConditionalWeakTable<JobRow, string> ProgressJson = [];

    public static void MapEventRoute(this RouteGroupBuilder job) => job.MapGet("events", StreamAsync)
        .Named("watchJob", "Watch a job",
            "Server-sent events whose data is the job. `progress` comes at once and then a few times a second while it runs. "
            + "The last event is `done`, with the model, or `deleted`. Swagger UI shows them only when the stream has ended.")
        .Answers<string>(Status200OK, "The stream.", "text/event-stream")
        .Refuses(Status429TooManyRequests, "The owner has too many open streams.");

    private static async Task<IResult> StreamAsync(
        Guid id, OwnerJobs owned, HttpContext http, OwnerLimits limits, JobFeed feed, JobViews views,
        IOptions<JsonOptions> json)
    {
        http.Response.RegisterForDispose(limits.OpenStream(owned.Owner));
        await owned.FindAsync(id);
        http.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(
            EventsAsync(id, feed, views, json.Value.SerializerOptions, http.RequestAborted));
    }

    private static async IAsyncEnumerable<SseItem<string>> EventsAsync(
        Guid id, JobFeed feed, JobViews views, JsonSerializerOptions json,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var job in feed.WatchAsync(id, cancellation))
        {
            if (job is null)
            {
                yield return new(JsonSerializer.Serialize(new DeletedJob(id), json), "deleted");
                break;
            }

            yield return new(
                ProgressJson.GetValue(job, row => JsonSerializer.Serialize(JobViews.ForProgress(row), json)),
                "progress");
            if (job.IsFinished && await TryWholeAsync(job, views, cancellation) is { } whole)
            {
                yield return new(JsonSerializer.Serialize(whole, json), "done");
                break;
            }
        }
    }

    /// <summary>Null during an outage, or if the job has just changed. Either way the feed has more to come.</summary>
    private static async Task<Job?> TryWholeAsync(JobRow job, JobViews views, CancellationToken cancellation)
    {
        try
        {
            return await views.WholeAsync(job, cancellation);
        }
        catch (Exception error) when (error is BlobGoneException || Database.IsOutage(error))
        {
            return null;
        }
    }
}
