using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Sets;

/// <summary>
/// Turns uploads into a set. Every file is checked before anything is stored, and then the set is stored in one
/// transaction, so there is never a part of one.
/// </summary>
internal sealed class SetSubmitter(
    Submitter submitter, Inspector inspector, LargeReads largeReads, JobStore jobs, SetStore sets, OwnerLimits owners,
    LimitSettings limits)
{
    /// <summary>Returns the set as it was accepted, or the one that an earlier try of the same request made.</summary>
    /// <param name="submissions">One for each algorithm. They differ in nothing else.</param>
    /// <param name="uploads">Formulas, and archives of formulas.</param>
    /// <param name="cancellation">Fires when the client has gone.</param>
    public async Task<JobSet> SubmitAsync(
        List<Submission> submissions, List<Upload> uploads, CancellationToken cancellation)
    {
        using var unpacker = new SetFiles(limits, cancellation);
        var files = await largeReads.RunAsync(() => unpacker.Unpack(uploads), cancellation);
        var (id, first) = (Guid.CreateVersion7(), submissions[0]);
        Count(first.Owner, files.Count * submissions.Count);

        List<NewJobs> accepted = [];
        List<RefusedFile> refused = [];
        foreach (var file in files)
        {
            try
            {
                accepted.Add(await JobsOfAsync(file, id, accepted.Count, submissions, cancellation));
            }
            catch (Exception error)
                when (Problem.Of(error) is { Status: Status400BadRequest or Status413PayloadTooLarge } problem)
            {
                refused.Add(new RefusedFile(file.Name, problem.Status, problem.Detail, problem.Setting));
            }
        }

        var algorithms = submissions.ConvertAll(submission => submission.Options.Algorithm!);
        var contents = accepted.Select(file => new[] { file.Jobs[0].Name, file.Jobs[0].Formula.Sha256 });
        var set = new SetRow
        {
            Id = id,
            Owner = first.Owner,
            Name = first.Name ?? (uploads is [var only] && unpacker.HadArchive ? Submitter.LabelOf(only) : null),
            IdempotencyKey = first.IdempotencyKey,
            Fingerprint = first.Fingerprint(
                PpszDb.ToJson(new { algorithms, contents, refused = refused.Select(file => file.Name) })),
            Algorithms = algorithms,
            TimeLimit = first.Options.TimeLimit!.Value,
            Refused = accepted.Count > 0 ? refused : throw NothingAccepted(refused),
        };
        return await Idempotency.OnceAsync("set", () => EarlierTryAsync(set), async () =>
            await jobs.AddAsync(accepted, limits.MaxUnfinishedJobs, set, cancellation)
                ? SetViews.Of(set, [.. accepted.SelectMany(file => file.Jobs).Select(SetViews.MemberOf)])
                : throw submitter.NoRoom());
    }

    private static RefusalException NothingAccepted(List<RefusedFile> refused) => refused is [var file, ..]
        ? new(new Problem(file.Status, $"No file of the set can be solved. {file.Name}: {file.Detail}")
        {
            Setting = file.Setting,
        })
        : RefusalException.BadRequest("The body has no formula. Send a form of files, a zip or a tar.");

    /// <summary>
    /// Each job is a submission. A set that no amount of waiting would admit is too large, not too early.
    /// </summary>
    private void Count(string owner, int count)
    {
        var (most, setting) = limits.MaxUnfinishedJobs <= limits.MaxSubmissionsPerMinute
            ? (limits.MaxUnfinishedJobs, nameof(limits.MaxUnfinishedJobs))
            : (limits.MaxSubmissionsPerMinute, nameof(limits.MaxSubmissionsPerMinute));
        if (count > most)
        {
            throw RefusalException.TooLarge($"The set would make {count} jobs, and the limit is {most}", setting);
        }

        // The route has counted one before it read the body.
        if (count > 1)
        {
            owners.CountSubmission(owner, count - 1);
        }
    }

    private async Task<NewJobs> JobsOfAsync(
        SetFile file, Guid setId, int place, List<Submission> submissions, CancellationToken cancellation)
    {
        var content = file.Open?.Invoke() ?? throw file.Fault!;
        List<Inspection> inspections = [];
        foreach (var options in submissions.Select(submission => submission.Options))
        {
            // Every algorithm takes the same plain formulas, so one reading does for all. Only some answer queries.
            inspections.Add(inspections is [{ Kind.IsOneFormula: true } first, ..]
                ? first with { Options = options }
                : await inspector.InspectAsync(content, options, cancellation));
        }

        var upload = Blob.OfLength(content.Length);
        var rows = submissions.Zip(inspections, (submission, inspection) => new JobRow
        {
            Owner = submission.Owner,
            Name = file.Name,
            Priority = submission.Priority,
            Callback = submission.Callback,
            SetId = setId,
            SetFile = place,
            Formula = inspection.Formula,
            Upload = upload,
            Warnings = inspection.Warnings,
            Options = inspection.Options,
        });
        return new NewJobs([.. rows], file.Open);
    }

    private async Task<JobSet?> EarlierTryAsync(SetRow set)
    {
        if (set.IdempotencyKey is not { } key || await sets.FindByKeyAsync(set.Owner, key) is not { } earlier)
        {
            return null;
        }

        return earlier.Fingerprint == set.Fingerprint
            ? SetViews.Of(earlier, await sets.MembersAsync(earlier.Id))
            : throw new RefusalException(new Problem(
                Status422UnprocessableEntity,
                $"This Idempotency-Key made set {earlier.Id}, which has other files or other options."));
    }
}
