using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using Ppsz.Shared;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Sets;

/// <summary>The routes that make, show and steer sets.</summary>
internal static class SetRoutes
{
    private const string Csv = "text/csv";

    public static void MapSetRoutes(this RouteGroupBuilder api)
    {
        var sets = api.MapOwned("sets", "Sets");
        sets.MapPost("", SubmitAsync)
            .Named("submitSet", "Submit a set of formulas",
                "The body is a form of files, a zip, or a tar that may be compressed. Each file gets a job for each of "
                + "`algorithms`. A bad file is listed in `refused`, and holds up no other.")
            .WithMetadata(new TakesFormulas(Many: true))
            .Takes(SetOptions.ForSubmit)
            .Submits()
            .Answers<JobSet>(Status200OK, "Every job finished within `wait` seconds.")
            .Answers<JobSet>(Status202Accepted, "The set is accepted. `Location` has its address.")
            .Refuses(Status400BadRequest, "An option is wrong, or every file is. No set was made.")
            .Refuses(Status413PayloadTooLarge, "The set has too many files or jobs, or unpacks to too much.");
        sets.MapGet("", ListAsync)
            .Named("listSets", "List sets", "Newest first.")
            .Takes(JobOptions.ForPaging)
            .Answers<SetPage>(Status200OK, "A page of sets.");

        var set = sets.MapGroup("{id:guid}").Refuses(Status404NotFound, "There is no such set.");
        set.MapGet("", (Guid id, OwnerSets owned, HttpContext http) =>
                owned.ShowAsync(id, new Arguments(http).WaitTime()))
            .Named("getSet", "Poll a set", "Its progress, and each algorithm's solved counts and PAR-2.")
            .Takes(SetOptions.Wait)
            .Answers<JobSet>(Status200OK, "The set.");
        set.MapGet("results", ResultsAsync)
            .Named("getSetResults", "Get a set's table",
                "A row for each job, finished or not, as JSON or as CSV for `Accept: text/csv`.")
            .Produces<SetResults>(Status200OK, "application/json", Csv)
            .WithMetadata(new AnswerNote(Status200OK, "The table."));
        set.MapPost("cancel", CancelAsync)
            .Named("cancelSet", "Cancel a set", "Cancels its unfinished jobs. The others keep their results.")
            .Answers<JobSet>(Status200OK, "The cancelled set.")
            .Refuses(Status409Conflict, "The set has already completed.");
        set.MapDelete("", DeleteAsync)
            .Named("deleteSet", "Delete a set", "Stops and deletes all its jobs.")
            .Produces(Status204NoContent).WithMetadata(new AnswerNote(Status204NoContent, "The set is gone."));
    }

    private static async Task<IResult> SubmitAsync(
        OwnerSets owned, HttpContext http, BodyReader body, Submitter submitter, SetSubmitter sets, OwnerLimits limits)
    {
        limits.CountSubmission(owned.Owner);
        var arguments = new Arguments(http);
        var uploads = await body.ReadAsync(http.Request, arguments);
        var wait = arguments.WaitTime();
        var submissions = AlgorithmList.Spread(arguments.ApplyTo(new SolveOptions()), arguments["algorithms"])
            .ConvertAll(given => submitter.Read(owned.Owner, http.Request, arguments, given));
        var set = await sets.SubmitAsync(submissions, uploads, http.RequestAborted);
        http.Response.Headers.Location = $"{http.Request.PathBase}/api/v1/sets/{set.Id}";
        try
        {
            set = wait > TimeSpan.Zero ? await owned.ShowAsync(set.Id, wait) : set;
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            // The set is accepted by now, so the client must learn of it even if the database has just gone.
        }

        var hasFinished = wait > TimeSpan.Zero && set.FinishedAt is not null;
        return Results.Json(set, statusCode: hasFinished ? Status200OK : Status202Accepted);
    }

    private static Task<SetPage> ListAsync(OwnerSets owned, HttpContext http)
    {
        var arguments = new Arguments(http);
        return owned.ListAsync(arguments.Cursor(), arguments.PageSize());
    }

    private static async Task<IResult> ResultsAsync(Guid id, OwnerSets owned, SetStore sets, HttpContext http)
    {
        var (set, members) = await owned.FindAsync(id);
        var assumed = await sets.AssumptionsAsync(id);
        var rows = members.ConvertAll(member => SetViews.ResultOf(member) with { Assumptions = assumed });
        return http.Request.PrefersToJson(Csv)
            ? Results.File(ResultCsv.FileOf(rows), $"{Csv}; charset=utf-8", DownloadName.Of(set.Name, id, "csv"))
            : Results.Json(new SetResults(rows));
    }

    private static async Task<JobSet> CancelAsync(Guid id, OwnerSets owned)
    {
        await owned.CancelAsync(id);
        return await owned.ShowAsync(id);
    }

    private static async Task<IResult> DeleteAsync(Guid id, OwnerSets owned)
    {
        await owned.DeleteAsync(id);
        return Results.NoContent();
    }
}
