using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Ppsz.Cli.Files;
using Ppsz.Cli.Running;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Remote;

/// <summary>The service could not answer now, and may later.</summary>
internal sealed class OutageException(string message, TimeSpan? retryAfter = null) : Exception(message)
{
    public TimeSpan? RetryAfter => retryAfter;
}

/// <summary>The service refuses the formula.</summary>
internal sealed class RefusedFormulaException(string message) : Exception(message);

/// <summary>The service's routes, one try each. Any of them is safe to try again.</summary>
internal sealed partial class ServiceClient : IDisposable
{
    // A connection can die without a word. A new one costs little, and starts with the job's present state.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(60);

    private readonly HttpClient http;
    private readonly string idempotencyKey = Guid.NewGuid().ToString();

    public ServiceClient(Uri server, string? apiKey)
    {
        // A redirect would turn the POST into a GET, and could lead the formula to another host.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = TimeSpan.FromSeconds(15),
        };
        http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = apiKey is null
            ? null
            : new AuthenticationHeaderValue("Bearer", apiKey);
        var root = server.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);
        JobsAddress = $"{root.TrimEnd('/')}/api/v1/jobs";
        SetsAddress = $"{root.TrimEnd('/')}/api/v1/sets";
    }

    public string JobsAddress { get; }

    public string SetsAddress { get; }

    /// <summary>Whether there has been any sign that the address is right.</summary>
    public bool HasConnected { get; private set; }

    public async Task<Job> SubmitAsync(Stream formula, IReadOnlyDictionary<string, string> options)
    {
        using var request = Submission(JobsAddress, options, [("formula", new StreamContent(formula))]);
        return await JobOfAsync(request, CancellationToken.None);
    }

    /// <summary>Follows the job's events to its end, and returns it with its model.</summary>
    public async Task<Job> WatchAsync(Guid id, Action<Job> onProgress, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(LongestSilence);
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{JobsAddress}/{id}/events");
        using var response = await SendAsync(request, silence.Token);
        var events = SseParser.Create(await response.Content.ReadAsStreamAsync(silence.Token));
        await foreach (var item in events.EnumerateAsync(silence.Token))
        {
            silence.CancelAfter(LongestSilence);
            switch (item.EventType)
            {
                case "progress":
                    onProgress(ParseJob(item.Data));
                    break;
                case "done":
                    return ParseJob(item.Data);
                case "deleted":
                    throw new UsageException($"Job {id} was deleted before it had an answer.");
            }
        }

        throw new OutageException("The event stream ended before the job.");
    }

    /// <summary>Returns the job as it has ended, which may have been with an answer just before.</summary>
    public async Task<Job> CancelAsync(Guid id, CancellationToken cancellation)
    {
        using var cancel = new HttpRequestMessage(HttpMethod.Post, $"{JobsAddress}/{id}/cancel");
        (await SendAsync(cancel, cancellation, alsoFine: HttpStatusCode.Conflict)).Dispose();
        using var poll = new HttpRequestMessage(HttpMethod.Get, $"{JobsAddress}/{id}");
        return await JobOfAsync(poll, cancellation);
    }

    /// <summary>
    /// Writes what <paramref name="file"/> lacks of the proof, so a second try also works for a pipe.
    /// </summary>
    public async Task DownloadProofAsync(Guid id, ProofFile file, CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(LongestSilence);
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{JobsAddress}/{id}/proof");
        using var response = await SendAsync(request, silence.Token);
        var proof = await response.Content.ReadAsStreamAsync(silence.Token);
        var buffer = new byte[1 << 16];
        var received = 0L;
        for (int count; (count = await proof.ReadAsync(buffer, silence.Token)) > 0; received += count)
        {
            file.Append(buffer.AsSpan((int)Math.Clamp(file.Appended - received, 0, count)..count));
            silence.CancelAfter(LongestSilence);
        }
    }

    /// <summary>The lines of the answers to an incremental formula's queries.</summary>
    public async IAsyncEnumerable<string> AnswersAsync(Guid id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        silence.CancelAfter(LongestSilence);
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{JobsAddress}/{id}/answers");
        using var response = await SendAsync(request, silence.Token);
        using var text = new StreamReader(await response.Content.ReadAsStreamAsync(silence.Token));
        while (await text.ReadLineAsync(silence.Token) is { } line)
        {
            yield return line;
            silence.CancelAfter(LongestSilence);
        }
    }

    public async Task<SortedDictionary<int, string>?> NamesAsync(Guid id, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{JobsAddress}/{id}/names");
        using var response = await SendAsync(request, cancellation);
        return await response.Content.ReadFromJsonAsync(RemoteJson.Default.SortedDictionaryInt32String, cancellation);
    }

    public void Dispose() => http.Dispose();

    private static async Task<Exception> RefusalOfAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var problem = response.Content.Headers.ContentType?.MediaType == "application/problem+json"
            ? await response.Content.ReadFromJsonAsync(RemoteJson.Default.Problem, cancellation)
            : null;
        var answer = $"{response.RequestMessage?.RequestUri} answers {(int)response.StatusCode}";
        var detail = problem?.Detail ?? $"{answer} {response.ReasonPhrase}.";
        return (int)response.StatusCode switch
        {
            429 or 502 or 503 or 504 => new OutageException(detail, response.Headers.RetryAfter?.Delta),
            401 => new UsageException("The service needs a valid API key. Give it in PPSZ_API_KEY, or with --api-key."),
            404 when problem is not null => new UsageException($"{answer}: {detail}"),
            >= 300 and < 400 => new UsageException($"{answer} and points to {response.Headers.Location}."),
            _ when problem?.Option is { } option => new OptionException(option, detail),
            _ when problem?.Cause is not null => new RefusedFormulaException(detail),
            _ => new UsageException(detail),
        };
    }

    /// <summary>Sends the options in the form, since a long list of assumptions does not fit into a query.</summary>
    private HttpRequestMessage Submission(
        string address, IReadOnlyDictionary<string, string> options, IEnumerable<(string Name, HttpContent Body)> files)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, text) in options)
        {
            form.Add(new StringContent(text), name);
        }

        foreach (var (name, body) in files)
        {
            // Only the encoded form of the name can hold every character.
            body.Headers.ContentDisposition =
                new("form-data") { Name = "file", FileName = "file", FileNameStar = name };
            form.Add(body);
        }

        var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = form };
        request.Headers.Add("Idempotency-Key", idempotencyKey);
        request.Headers.ExpectContinue = true;
        return request;
    }

    private Job ParseJob(string json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, RemoteJson.Default.Job) is { State: not null } job
                ? job
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new UsageException($"{JobsAddress} does not answer as a PpszService does.");
        }
    }

    private async Task<Job> JobOfAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using var response = await SendAsync(request, cancellation);
        return ParseJob(await response.Content.ReadAsStringAsync(cancellation));
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellation, HttpStatusCode? alsoFine = null)
    {
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        }
        catch (HttpRequestException error)
            when (error.HttpRequestError is HttpRequestError.ResponseEnded or HttpRequestError.Unknown)
        {
            HasConnected = true;
            throw;
        }

        HasConnected = true;
        if (response.IsSuccessStatusCode || response.StatusCode == alsoFine)
        {
            return response;
        }

        using (response)
        {
            throw await RefusalOfAsync(response, cancellation);
        }
    }
}
