using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace Ppsz.Service.Tests.Support;

/// <summary>A response, read as a client without our types would read it.</summary>
internal sealed record Answer(HttpResponseMessage Response, string Text)
{
    public HttpStatusCode Status => Response.StatusCode;

    public JsonNode Json => JsonNode.Parse(Text)!;

    public string Id => this["id"]!;

    public string? State => this["state"];

    public string? Verdict => this["result.verdict"];

    public long Ticks => Json["progress"]!["ticks"]!.GetValue<long>();

    /// <summary>
    /// The value at a path such as <c>items.0.name</c>: a string as it is, and anything else as compact JSON.
    /// </summary>
    public string? this[string path] =>
        path.Split('.').Aggregate((JsonNode?)Json, Child) switch
        {
            JsonValue value => value.ToString(),
            var node => node?.ToJsonString(),
        };

    /// <summary>One field of each element of a list, joined by spaces.</summary>
    public string Each(string field, string list = "items") =>
        string.Join(' ', Json[list]!.AsArray().Select(item => item![field]));

    public Answer Is(HttpStatusCode status)
    {
        Assert.True(Status == status, $"Expected {status}, got {this}");
        return this;
    }

    /// <summary>Asserts problem details whose <c>detail</c> mentions <paramref name="words"/>.</summary>
    public Answer IsProblem(HttpStatusCode status, string words)
    {
        Is(status);
        Assert.Equal("application/problem+json", Response.Content.Headers.ContentType?.MediaType);
        Assert.Equal($"{(int)status}", this["status"]);
        Assert.Contains(words, this["detail"]);
        return this;
    }

    /// <summary>The same for a problem that a limit of the service has caused.</summary>
    public Answer IsOverLimit(HttpStatusCode status, string setting, string? words = null)
    {
        IsProblem(status, words ?? $" (Ppsz__Limits__{setting}).");
        Assert.Equal(setting, this["setting"]);
        return this;
    }

    public override string ToString() => $"{Status} {Text[..Math.Min(Text.Length, 1500)]}";

    private static JsonNode? Child(JsonNode? node, string step) =>
        int.TryParse(step, out var place) ? node?[place] : node?[step];
}

/// <summary>Calls under /api/v1, or anywhere with a leading slash. Headers are written as <c>Name: value</c>.</summary>
internal static class Api
{
    public static async Task<Answer> CallAsync(
        this HttpClient http, HttpMethod method, string path, HttpContent? body = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(method, path.StartsWith('/') ? path : $"/api/v1/{path}")
        {
            Content = body,
        };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        var response = await http.SendAsync(request);
        return new Answer(response, await response.Content.ReadAsStringAsync());
    }

    public static Task<Answer> ReadAsync(this HttpClient http, string path, params string[] headers) =>
        http.CallAsync(HttpMethod.Get, path, null, headers);

    public static Task<Answer> SendAsync(
        this HttpClient http, string path, HttpContent? body = null, params string[] headers) =>
        http.CallAsync(HttpMethod.Post, path, body, headers);

    public static Task<Answer> SubmitAsync(
        this HttpClient http, string dimacs, string query = "", params string[] headers) =>
        http.SendAsync($"jobs?{query}", Body(dimacs), headers);

    /// <summary>Submits a formula that must be accepted, and returns the job's id.</summary>
    public static async Task<string> StartJobAsync(
        this HttpClient http, string dimacs, string query = "", params string[] headers) =>
        (await http.SubmitAsync(dimacs, query, headers)).Is(HttpStatusCode.Accepted).Id;

    public static async Task<Answer> SolveAsync(this HttpClient http, string dimacs, string query = "") =>
        (await http.SubmitAsync(dimacs, $"wait=100&{query}")).Is(HttpStatusCode.OK);

    /// <summary>Gives a job twice as much time as it has had, until it stops with a verdict.</summary>
    public static async Task<Answer> SolveInStepsAsync(this HttpClient http, string dimacs, string query)
    {
        var job = await http.SolveAsync(dimacs, $"{query}&timeLimit=0.25");
        while (job.Verdict == "unknown")
        {
            var limit = 2 * job.Json["workedSeconds"]!.GetValue<double>();
            job = (await http.SendAsync($"jobs/{job.Id}/resume?timeLimit={limit}&wait=100")).Is(HttpStatusCode.OK);
        }

        return job;
    }

    public static Task<Answer> UntilAsync(this HttpClient http, string id, Func<Answer, bool> holds) =>
        Eventually.ReadAsync(() => http.ReadAsync($"jobs/{id}"), job => job.Status == HttpStatusCode.OK && holds(job));

    public static Task<Answer> FinishedAsync(this HttpClient http, string id) =>
        http.UntilAsync(id, job => job["finishedAt"] is not null);

    /// <summary>Opens a job's stream, which is then read as far as the caller goes.</summary>
    public static async Task<IAsyncEnumerator<(string Event, Answer Job)>> WatchAsync(this HttpClient http, string id)
    {
        var response = await http.GetAsync($"/api/v1/jobs/{id}/events", HttpCompletionOption.ResponseHeadersRead);
        Assert.Equal("text/event-stream", response.Content.Headers.ContentType?.MediaType);
        return Events().GetAsyncEnumerator();

        async IAsyncEnumerable<(string, Answer)> Events()
        {
            using var open = response;
            using var timeout = new CancellationTokenSource(Eventually.Patience);
            await foreach (var item in SseParser.Create(await open.Content.ReadAsStreamAsync()).EnumerateAsync(timeout.Token))
            {
                yield return (item.EventType, new Answer(open, item.Data));
            }
        }
    }

    /// <summary>Reads on to the first event that is not <c>progress</c>, which must be the last.</summary>
    public static async Task<(
        string Event, Answer Job)> LastAsync(this IAsyncEnumerator<(string Event, Answer Job)> events)
    {
        do
        {
            Assert.True(await events.MoveNextAsync(), "The stream ended without a last event.");
        }
        while (events.Current.Event == "progress");
        var last = events.Current;
        Assert.False(await events.MoveNextAsync());
        return last;
    }

    /// <summary>Labelled as curl labels <c>--data-binary</c>, unless a type is given.</summary>
    public static HttpContent Body(string text, string type = "application/x-www-form-urlencoded") =>
        new ByteArrayContent(Encoding.UTF8.GetBytes(text))
        {
            Headers = { ContentType = MediaTypeHeaderValue.Parse(type) },
        };

    public static MultipartFormDataContent Form(params (string Name, string Text)[] files)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(files, file => form.Add(Body(file.Text), "file", file.Name));
        return form;
    }
}
