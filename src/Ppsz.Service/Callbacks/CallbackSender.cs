using System.Security.Cryptography;
using System.Text;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Callbacks;

/// <summary>
/// Posts a finished job to its callback, once. It throws unless the answer is 2xx, and Hangfire retries.
/// </summary>
internal sealed partial class CallbackSender(
    JobStore jobs, JobViews views, CallbackSettings settings, ILogger<CallbackSender> logger)
    : ICallbackSender, IDisposable
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private static readonly string UserAgent =
        $"PpszService/{typeof(CallbackSender).Assembly.GetName().Version?.ToString(fieldCount: 3)}";

    // A redirect could lead anywhere, and a cookie would pass from one owner's callback to another's.
    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    })
    { Timeout = Timeout };

    public async Task SendAsync(Guid jobId, long finishedAt, CancellationToken cancellation)
    {
        // A job that has been resumed since is posted when it finishes again.
        if (await jobs.FindAsync(jobId) is not { Callback: { } text } job || CallbackQueue.FinishOf(job) != finishedAt)
        {
            return;
        }

        var url = new Uri(text);
        var origin = CallbackAddress.OriginOf(url);
        if (!settings.Allows(url))
        {
            LogFailed(jobId, origin, "The origin is no longer allowed.");
            return;
        }

        var body = await CallbackBody.OfAsync(job, views, cancellation);
        using var request = Signed(url, body, delivery: $"{jobId}.{finishedAt}");
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (!response.IsSuccessStatusCode)
            {
                throw new HttpRequestException($"The receiver answered {(int)response.StatusCode}.");
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // The error's own message can quote whatever the receiver has sent.
            var cause = Core.Excerpt.Of(error.Message, 200);
            LogFailed(jobId, origin, cause);
            throw new HttpRequestException(cause);
        }
    }

    public void Dispose() => http.Dispose();

    /// <summary>
    /// The time is signed with the body, so that a receiver can refuse an old request that is sent again.
    /// </summary>
    private HttpRequestMessage Signed(Uri url, byte[] body, string delivery)
    {
        var time = $"{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}";
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(settings.Secret));
        hmac.AppendData(Encoding.ASCII.GetBytes($"{time}."));
        hmac.AppendData(body);
        return new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", UserAgent },
                { "X-Ppsz-Delivery", delivery },
                { "X-Ppsz-Timestamp", time },
                { "X-Ppsz-Signature", $"sha256={Convert.ToHexStringLower(hmac.GetHashAndReset())}" },
            },
        };
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} was not posted to {Origin}: {Cause}")]
    private partial void LogFailed(Guid jobId, string origin, string cause);
}
