using Ppsz.Service.Http;
using Ppsz.Service.Settings;
using Ppsz.Service.Uploads;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>The route that makes a job from another's formula.</summary>
internal static class RerunRoute
{
    public static void MapRerunRoute(this RouteGroupBuilder job) => job.MapPost("rerun", RerunAsync)
        .Named("rerunJob", "Run a formula again",
            "Makes a new job from this job's stored formula. The options that you give replace this job's, and its "
            + "others are kept where they still apply. An empty value restores an option's default.")
        .Takes(JobOptions.ForSubmit)
        .Submits()
        .Answers<Job>(Status200OK, "The new job finished within `wait` seconds.")
        .Answers<Job>(Status202Accepted, "The new job is accepted. `Location` has its address.")
        .Refuses(Status409Conflict, "The job was deleted meanwhile.")
        .Refuses(Status413PayloadTooLarge, "With these options the formula is over the memory limit.");

    private static async Task<IResult> RerunAsync(
        Guid id, OwnerJobs owned, HttpContext http, BodyReader body, Submitter submitter, OwnerLimits limits,
        LimitSettings settings)
    {
        limits.CountSubmission(owned.Owner);
        var arguments = new Arguments(http);
        await body.ReadOptionsAsync(http.Request, arguments);
        var (wait, source) = (arguments.WaitTime(), await owned.FindAsync(id));
        var options = RerunOptions.Merge(source.Options, arguments, settings);
        var submission = submitter.Read(owned.Owner, http.Request, arguments, options) with
        {
            Priority = arguments["priority"] is null ? source.Priority : arguments.Priority(),
        };
        var name = arguments["name"] is null ? source.Name : submission.Name;
        var job = await submitter.RerunAsync(submission, source, name, http.RequestAborted);
        return await SubmitRoutes.AcceptedAsync(owned, http, job, wait);
    }
}
