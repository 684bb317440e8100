using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Service.Http;
using Ppsz.Service.Settings;

namespace Ppsz.Service.Uploads;

/// <summary>A formula as it was sent.</summary>
/// <param name="FileName">As the client gave it.</param>
/// <param name="Open">
/// Gives the seekable content. A form's files share one buffer, so read them one after the other.
/// </param>
internal sealed record Upload(string? FileName, Func<Stream> Open);

/// <summary>Takes a request's body apart into formulas and options. Large bodies wait in a temporary file.</summary>
internal sealed class BodyReader(LimitSettings limits, LargeReads largeReads)
{
    private const int MemoryThreshold = 64 << 10;
    private const int MaxOptionFields = 100;

    /// <summary>Adds the body's options to <paramref name="arguments"/>.</summary>
    public async Task<List<Upload>> ReadAsync(HttpRequest request, Arguments arguments)
    {
        var body = await BufferAsync(request);
        if (IsMultipart(request))
        {
            return await ReadFormAsync(request, arguments);
        }

        // By content, since clients label DIMACS as JSON and JSON as a form.
        if (!JsonFormula.Recognizes(body))
        {
            return [new Upload(null, () => body)];
        }

        var formula = body.Length < LargeReads.Threshold
            ? ReadJson(body, arguments)
            : await largeReads.RunAsync(() => ReadJson(body, arguments), request.HttpContext.RequestAborted);
        return formula is null ? [] : [new Upload(null, () => formula)];
    }

    /// <summary>For a route that takes no formula: options in a JSON object or in a form of either kind.</summary>
    public async Task ReadOptionsAsync(HttpRequest request, Arguments arguments)
    {
        var body = await BufferAsync(request);
        var hasOnlyOptions = JsonFormula.Recognizes(body)
            ? body.Length < LargeReads.Threshold && ReadJson(body, arguments) is null
            : body.Length == 0 || (request.HasFormContentType && (await ReadFormAsync(request, arguments)).Count == 0);
        if (!hasOnlyOptions)
        {
            throw RefusalException.BadRequest("The body may only have options, as a JSON object or as a form.");
        }
    }

    private static bool IsMultipart(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        && type.Boundary.Length > 0;

    private Stream? ReadJson(Stream body, Arguments arguments) =>
        JsonFormula.Unwrap(body, arguments.Add, limits.MaxRequestBytes);

    private async Task<Stream> BufferAsync(HttpRequest request)
    {
        try
        {
            request.EnableBuffering(MemoryThreshold);
            await DrainAsync(request);
            request.Body.Position = 0;
            return request.Body;
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw RefusalException.TooLarge(
                $"The request is larger than the limit of {limits.MaxFormulaBytes} bytes",
                nameof(limits.MaxFormulaBytes));
        }
    }

    /// <summary>
    /// Kestrel watches only the average rate of a whole upload, so after a fast start it would wait for days.
    /// </summary>
    private async Task DrainAsync(HttpRequest request)
    {
        var http = request.HttpContext;
        using var buffer = MemoryPool<byte>.Shared.Rent(MemoryThreshold);
        using var stalled = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        try
        {
            do
            {
                stalled.CancelAfter(TimeSpan.FromSeconds(limits.MaxUploadPauseSeconds));
            }
            while (await request.Body.ReadAsync(buffer.Memory, stalled.Token) > 0);
        }
        catch (OperationCanceledException) when (!http.RequestAborted.IsCancellationRequested)
        {
            http.Response.Headers.Connection = "close";
            throw new RefusalException(Problem.OverLimit(
                StatusCodes.Status408RequestTimeout,
                $"The upload sent nothing for {limits.MaxUploadPauseSeconds} seconds",
                nameof(limits.MaxUploadPauseSeconds)));
        }
    }

    private async Task<List<Upload>> ReadFormAsync(HttpRequest request, Arguments arguments)
    {
        IFormCollection form;
        try
        {
            var options = new FormOptions
            {
                MultipartBodyLengthLimit = limits.MaxRequestBytes,
                ValueCountLimit = limits.MaxBatchFiles + MaxOptionFields,
            };
            form = await new FormFeature(request, options).ReadFormAsync(request.HttpContext.RequestAborted);
        }
        catch (InvalidDataException error) when (error.Message.Contains("count limit"))
        {
            throw new RefusalException(Problem.OverLimit(
                StatusCodes.Status400BadRequest, $"The form has more than {limits.MaxBatchFiles} files",
                nameof(limits.MaxBatchFiles)));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw RefusalException.BadRequest($"The form is malformed or cut short. {Excerpt.Of(error.Message, 300)}");
        }

        List<Upload> uploads = [.. form.Files.Select(file => new Upload(file.FileName, file.OpenReadStream))];

        // A browser sends the fields that were left empty, too.
        var fields = form.SelectMany(field => field.Value, (field, text) => (Name: field.Key, Text: text ?? ""));
        foreach (var (name, text) in fields.Where(field => field.Text != ""))
        {
            if (name is "file" or "dimacs")
            {
                uploads.Add(new Upload(null, () => new MemoryStream(Encoding.UTF8.GetBytes(text))));
            }
            else
            {
                arguments.Add(name, text);
            }
        }

        return uploads;
    }
}
