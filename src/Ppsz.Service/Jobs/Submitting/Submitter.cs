using System.Security.Cryptography;
using System.Text;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;

namespace Ppsz.Service.Jobs;

/// <summary>All of a submission but its formula.</summary>
/// <param name="Owner">Whose job it will be.</param>
/// <param name="Given">The options as the client gave them.</param>
/// <param name="Options">The same, checked and with the defaults filled in.</param>
/// <param name="Priority">The <c>priority</c> option.</param>
/// <param name="Name">The <c>name</c> option.</param>
/// <param name="IdempotencyKey">The <c>Idempotency-Key</c> header.</param>
/// <param name="Callback">The <c>callback</c> option.</param>
internal sealed record Submission(
    string Owner, SolveOptions Given, SolveOptions Options, int Priority, string? Name, string? IdempotencyKey,
    string? Callback)
{
    /// <summary>The <c>cancelUnwatched</c> option.</summary>
    public double? CancelUnwatched { get; init; }

    /// <summary>
    /// Tells a retry from another request under the same key; null without a key. It has the options as given, so that
    /// a retry is recognized even if the operator has changed a default since.
    /// </summary>
    public string? Fingerprint(string content)
    {
        // Stored fingerprints must go on matching, so a request without one of these options has no trace of it.
        var request = $"{content} {PpszDb.ToJson(Given)} {Priority} {Name}"
            + (Callback is null ? "" : $"\n{Callback}")
            + (CancelUnwatched is null ? "" : $"\n{CancelUnwatched}");
        return IdempotencyKey is null
            ? null
            : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(request)));
    }
}

/// <summary>Turns an upload into a job, or finds the job that an earlier try of the same request made.</summary>
internal sealed class Submitter(Inspector inspector, JobStore jobs, BlobStore blobs, PpszSettings settings)
{
    private const int MaxKeyLength = 255;

    public Submission Read(string owner, HttpRequest request, Arguments arguments, SolveOptions given)
    {
        string? idempotencyKey = request.Headers["Idempotency-Key"];
        if (idempotencyKey is not null
            && (idempotencyKey.Length is 0 or > MaxKeyLength || idempotencyKey.Any(char.IsControl)))
        {
            throw RefusalException.BadRequest($"Idempotency-Key must have 1 to {MaxKeyLength} printable characters.");
        }

        // Filling in general by name would turn assist off. A job that sets assist means general, whatever the default.
        var hasOtherDefault = settings.DefaultAlgorithm != AlgorithmTable.Find(null).Name;
        var options = hasOtherDefault && given is { Algorithm: null, Analysis: null, Assist: null }
            ? given with { Algorithm = settings.DefaultAlgorithm }
            : given;
        return new Submission(
            owner, given, options.Within(settings.Limits), arguments.Priority(), arguments.Name(), idempotencyKey,
            CallbackAddress.Check(arguments["callback"], settings.Callbacks)?.AbsoluteUri)
        {
            CancelUnwatched = arguments.CancelUnwatched(),
        };
    }

    public async Task<JobRow> SubmitAsync(Submission submission, Upload upload, CancellationToken cancellation)
    {
        var content = upload.Open();
        var inspection = await inspector.InspectAsync(content, submission.Options, cancellation);
        var name = submission.Name ?? LabelOf(upload);
        return await AddAsync(submission, name, inspection, Blob.OfLength(content.Length), () => content, cancellation);
    }

    /// <summary>Reads the stored formula once more, because some options can only be checked against it.</summary>
    public async Task<JobRow> RerunAsync(
        Submission submission, JobRow source, string? name, CancellationToken cancellation)
    {
        await using var copy = ScratchFile.Create();
        await blobs.CopyAsync(source.Id, source.Upload, copy, cancellation);
        var inspection = await inspector.InspectAsync(copy, submission.Options, cancellation);
        return await AddAsync(submission, name, inspection, source.Upload, open: null, cancellation);
    }

    /// <summary>A file's name without its folders and control characters, and cut to the length of a name.</summary>
    public static string? LabelOf(Upload upload)
    {
        var file = (upload.FileName ?? "").Split('/', '\\')[^1];
        var letters = file.EnumerateRunes().Where(letter => !Rune.IsControl(letter));
        return string.Concat(letters.Take(JobOptions.MaxNameLength)) is { Length: > 0 } label ? label : null;
    }

    public RefusalException NoRoom() => RefusalException.TooMany(
        $"The limit is {settings.Limits.MaxUnfinishedJobs} queued, running or paused jobs for each owner",
        nameof(LimitSettings.MaxUnfinishedJobs), retryAfter: 5, "Wait for some, or cancel them.");

    private async Task<JobRow> AddAsync(
        Submission submission, string? name, Inspection inspection, Blob upload, Func<Stream>? open,
        CancellationToken cancellation)
    {
        var job = new JobRow
        {
            Owner = submission.Owner,
            Name = name,
            Priority = submission.Priority,
            Callback = submission.Callback,
            CancelUnwatched = submission.CancelUnwatched,
            IdempotencyKey = submission.IdempotencyKey,
            Fingerprint = submission.Fingerprint(inspection.Formula.Sha256),
            Formula = inspection.Formula,
            Upload = upload,
            Warnings = inspection.Warnings,
            Options = inspection.Options,
        };
        return await Idempotency.OnceAsync("job", () => EarlierTryAsync(job), async () =>
            await jobs.AddAsync([new([job], open)], settings.Limits.MaxUnfinishedJobs, set: null, cancellation)
                ? job
                : throw NoRoom());
    }

    private async Task<JobRow?> EarlierTryAsync(JobRow job)
    {
        var earlier = job.IdempotencyKey is { } key ? await jobs.FindByKeyAsync(job.Owner, key) : null;
        return earlier is null || earlier.Fingerprint == job.Fingerprint
            ? earlier
            : throw new RefusalException(new Problem(
                StatusCodes.Status422UnprocessableEntity,
                $"This Idempotency-Key made job {earlier.Id}, which has another formula or other options."));
    }
}
