using System.Diagnostics;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>The routes that make jobs.</summary>
internal static class SubmitRoutes
{
    public static void MapSubmitRoutes(this RouteGroupBuilder jobs)
    {
        jobs.MapPost("", SubmitAsync)
            .Named("submitJob", "Submit a formula",
                "The body is DIMACS under any content type, a multipart `file`, or JSON. It may be compressed. Options "
                + "go in the query, or beside the formula in the form or the JSON. With `wait`, the answer comes in "
                + "the same call.")
            .WithMetadata(new TakesFormulas(Many: false))
            .Takes(JobOptions.ForSubmit)
            .Answers<Job>(Status200OK, "The job finished within `wait` seconds.")
            .Answers<Job>(Status202Accepted, "The job is accepted. `Location` has its address.")
            .Refuses(Status400BadRequest, "The formula or an option is wrong, and no job was made.")
            .Refuses(Status413PayloadTooLarge, "The formula is over the size limit or the memory limit.")
            .Submits();

        jobs.MapPost("batch", SubmitBatchAsync)
            .Named("submitBatch", "Submit many files",
                "Each file of the form becomes a job with the same options, or is refused by itself.")
            .WithMetadata(new TakesFormulas(Many: true), new TakesIdempotencyKey())
            .Takes(JobOptions.ForSubmit)
            .ReadsBody()
            .Answers<Batch>(Status200OK, "The outcome for each file.")
            .Refuses(Status413PayloadTooLarge, "The request is over the size limit or has too many files.");
    }

    private static async Task<IResult> SubmitAsync(
        OwnerJobs owned, HttpContext http, BodyReader body, Submitter submitter, OwnerLimits limits)
    {
        limits.CountSubmission(owned.Owner);
        var arguments = new Arguments(http);
        var upload = await body.ReadAsync(http.Request, arguments) switch
        {
            [var only] => only,
            [] => throw NoFormula(),
            _ => throw RefusalException.BadRequest("The form has several formulas. Send them to /api/v1/jobs/batch."),
        };
        var wait = arguments.WaitTime();
        var job = await submitter.SubmitAsync(Read(submitter, owned, http, arguments), upload, http.RequestAborted);
        return await AcceptedAsync(owned, http, job, wait);
    }

    /// <summary>The answer to a request that has made a job.</summary>
    public static async Task<IResult> AcceptedAsync(OwnerJobs owned, HttpContext http, JobRow job, TimeSpan wait)
    {
        // For the request log, which finds every other route's job here.
        http.Request.RouteValues["id"] = job.Id;
        http.Response.Headers.Location = $"{http.Request.PathBase}/api/v1/jobs/{job.Id}";
        var (status, view) = await AnswerAsync(owned, owned.Watch(job), wait, waited: TimeSpan.Zero);
        return Results.Json(view, statusCode: status);
    }

    private static async Task<IResult> SubmitBatchAsync(
        OwnerJobs owned, HttpContext http, BodyReader body, Submitter submitter, OwnerLimits limits,
        LimitSettings settings)
    {
        var arguments = new Arguments(http);
        var uploads = await body.ReadAsync(http.Request, arguments) switch
        {
            [] => throw NoFormula(),
            var many when many.Count > settings.MaxBatchFiles => throw RefusalException.TooLarge(
                $"A batch may have at most {settings.MaxBatchFiles} files", nameof(settings.MaxBatchFiles)),
            var many => many,
        };
        var (submission, wait) = (Read(submitter, owned, http, arguments), arguments.WaitTime());
        List<(string? Name, JobRow? Job, Problem? Problem)> outcomes = [];
        foreach (var (place, upload) in uploads.Index())
        {
            try
            {
                limits.CountSubmission(owned.Owner);
                var own = submission with
                {
                    IdempotencyKey = submission.IdempotencyKey is { } key ? $"{key}\n{place}" : null,
                };
                var job = await submitter.SubmitAsync(own, upload, http.RequestAborted);
                outcomes.Add((Submitter.LabelOf(upload), owned.Watch(job), null));
            }
            catch (Exception error) when (Problem.Of(error) is { } problem
                && (!Database.IsOutage(error) || outcomes.Exists(outcome => outcome.Job is not null)))
            {
                outcomes.Add((Submitter.LabelOf(upload), null, problem));
            }
        }

        var waited = Stopwatch.StartNew();
        List<BatchItem> items = [];
        foreach (var (name, job, problem) in outcomes)
        {
            var (status, view) = job is null
                ? (problem!.Status, null)
                : await AnswerAsync(owned, job, wait, waited.Elapsed);
            items.Add(new BatchItem(name, status, view, problem));
        }

        return Results.Json(new Batch(items));
    }

    private static Submission Read(Submitter submitter, OwnerJobs owned, HttpContext http, Arguments arguments) =>
        submitter.Read(owned.Owner, http.Request, arguments, arguments.ApplyTo(new SolveOptions()));

    /// <summary>
    /// The job is accepted by now, so the client must learn of it even if the database has just gone.
    /// </summary>
    private static async Task<(int Status, Job? View)> AnswerAsync(
        OwnerJobs owned, JobRow job, TimeSpan wait, TimeSpan waited)
    {
        try
        {
            // In a batch, the files before this one may have used up the time while this one finished.
            var asked = wait > TimeSpan.Zero;
            var view =
                await owned.ShowAsync(asked && waited >= wait ? await owned.FindAsync(job.Id) : job, wait - waited);
            return (asked && view.FinishedAt is not null ? Status200OK : Status202Accepted, view);
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return (Status202Accepted, JobViews.Brief(job));
        }
    }

    private static RefusalException NoFormula() =>
        RefusalException.BadRequest("The body has no formula. A form needs a file, and JSON needs clauses or dimacs.");
}
