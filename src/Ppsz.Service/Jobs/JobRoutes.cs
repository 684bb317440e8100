using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;
using Ppsz.Service.Uploads;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>The routes that list, poll and steer jobs.</summary>
internal static class JobRoutes
{
    /// <summary>How long a pause waits for the workers to save before it asks the client to call again.</summary>
    private static readonly TimeSpan PauseWait = TimeSpan.FromSeconds(60);

    /// <summary>How long a cancellation waits for what an analysis has found since its last checkpoint.</summary>
    private static readonly TimeSpan CancelWait = TimeSpan.FromSeconds(5);

    private static readonly Problem StillSaving =
        new(Status503ServiceUnavailable, "The job is paused, but its search is not saved yet. Pause it again to wait.")
        { RetryAfter = 1 };

    public static void MapJobRoutes(this RouteGroupBuilder api)
    {
        var jobs = api.MapOwned("jobs", "Jobs");
        jobs.MapSubmitRoutes();
        jobs.MapGet("", ListAsync)
            .Named("listJobs", "List jobs", "Newest first, without models.")
            .Takes(JobOptions.ForList)
            .Answers<JobPage>(Status200OK, "A page of jobs.");

        var job = jobs.MapGroup("{id:guid}").Refuses(Status404NotFound, "There is no such job.");
        job.MapGet("", GetAsync)
            .Named("getJob", "Poll a job", "With `wait`, the answer comes as soon as the job has finished.")
            .Takes(JobOptions.Wait)
            .Answers<Job>(Status200OK, "The job.");
        job.MapEventRoute();
        job.MapDownloadRoutes();
        job.MapRerunRoute();
        job.MapPost("cancel", CancelAsync)
            .Named("cancelJob", "Cancel a job", "Ends it for good. An analysis keeps what it has found.")
            .Answers<Job>(Status200OK, "The cancelled job.")
            .Refuses(Status409Conflict, "The job has already completed or failed.");
        job.MapPost("pause", PauseAsync)
            .Named("pauseJob", "Pause a job", "Returns once its workers have saved its search and are free.")
            .Answers<Job>(Status200OK, "The paused job.")
            .Refuses(Status409Conflict, "The job finished first.");
        job.MapPost("resume", ResumeAsync)
            .Named("resumeJob", "Resume a job",
                "Continues a paused job, or one that stopped at a limit. "
                + "A new limit counts all of the job's work, not only what follows. An empty one is the default.")
            .Takes(JobOptions.ForResume)
            .Answers<Job>(Status200OK, "The resumed job.")
            .Refuses(Status409Conflict, "The job has finished for good.")
            .Refuses(Status429TooManyRequests, "The owner has too many unfinished jobs.");
        job.MapDelete("", DeleteAsync)
            .Named("deleteJob", "Delete a job", "Stops it and removes all that no other job shares.")
            .Produces(Status204NoContent).WithMetadata(new AnswerNote(Status204NoContent, "The job is gone."));
    }

    public static RefusalException WrongState(JobRow job, string consequence) =>
        RefusalException.Conflict(
            $"The job's state is {JobOptions.NameOf(job.State)}, so {consequence}. {job.Error}".TrimEnd());

    private static async Task<JobPage> ListAsync(OwnerJobs owned, HttpContext http)
    {
        var arguments = new Arguments(http);
        var size = arguments.PageSize();
        var jobs = await owned.ListAsync(arguments.Filter(), arguments.Cursor(), size + 1);
        var next = JobOptions.NextCursor(jobs.ConvertAll(job => job.Number), size);
        return new JobPage([.. jobs.Take(size).Select(JobViews.ForList)], next);
    }

    private static async Task<Job> GetAsync(Guid id, OwnerJobs owned, HttpContext http)
    {
        var wait = new Arguments(http).WaitTime();
        return await owned.ShowAsync(await owned.FindAsync(id), wait);
    }

    private static async Task<Job> CancelAsync(Guid id, OwnerJobs owned)
    {
        // What an analysis has found so far is part of its result, and only its worker has that.
        if (await owned.FindAsync(id) is { Kind.HasPartialResults: true, RunningShards: > 0 })
        {
            await HaltAsync(id, owned, CancelWait);
        }

        var job = await ChangeUnfinishedAsync(id, owned, JobRules.Cancel);
        return job.State == JobState.Cancelled
            ? await owned.ShowAsync(job)
            : throw WrongState(job, "it cannot be cancelled");
    }

    private static async Task<Job> PauseAsync(Guid id, OwnerJobs owned)
    {
        return await HaltAsync(id, owned, PauseWait) switch
        {
            { IsFinished: true } job => throw WrongState(job, "it cannot be paused"),
            { State: JobState.Paused, RunningShards: > 0 } => throw new RefusalException(StillSaving),
            var job => await owned.ShowAsync(job),
        };
    }

    private static async Task<JobRow> HaltAsync(Guid id, OwnerJobs owned, TimeSpan wait)
    {
        var paused = await ChangeUnfinishedAsync(id, owned, JobRules.Pause);
        return await owned.WaitAsync(paused, job => job.State != JobState.Paused || job.RunningShards == 0, wait);
    }

    private static Task<JobRow> ChangeUnfinishedAsync(Guid id, OwnerJobs owned, Action<JobRow> rule) =>
        owned.ChangeAsync(id, job =>
        {
            if (!job.IsFinished)
            {
                rule(job);
            }
        });

    private static async Task<Job> ResumeAsync(
        Guid id, OwnerJobs owned, HttpContext http, BodyReader body, JobStore jobs, Submitter submitter,
        LimitSettings limits)
    {
        var arguments = new Arguments(http);
        await body.ReadOptionsAsync(http.Request, arguments);
        var wait = arguments.WaitTime();
        var hasRoom = await jobs.CountUnfinishedAsync(owned.Owner) < limits.MaxUnfinishedJobs;
        var resumed = await owned.ChangeAsync(id, job =>
        {
            var options = arguments.WithLimits(job.Options).Within(limits);
            if (job.State is JobState.Queued or JobState.Running && options == job.Options)
            {
                return;
            }

            if (job.State != JobState.Paused && !job.StoppedAtLimit)
            {
                throw WrongState(
                    job, job.IsFinished ? "it cannot be resumed" : "it has to be paused before its limits can change");
            }

            RequireWorkLeft(job, options);
            job.Resume(hasRoom || !job.IsFinished ? options : throw submitter.NoRoom());
        });
        return await owned.ShowAsync(resumed, wait);
    }

    private static void RequireWorkLeft(JobRow job, SolveOptions options)
    {
        if (options.TimeLimit <= job.WorkedSeconds && (job.IsFinished || options.TimeLimit != job.Options.TimeLimit))
        {
            throw new OptionException(
                "timeLimit",
                $"The job has worked for {job.WorkedSeconds:0.000} seconds. Resume it with a larger timeLimit.");
        }

        var spent = job.Result?.Reason == StopReason.TickLimit
            ? Math.Max(job.Ticks, job.Options.TickLimit ?? 0)
            : job.Ticks;
        if (options.TickLimit <= spent && (job.IsFinished || options.TickLimit != job.Options.TickLimit))
        {
            throw new OptionException(
                "tickLimit", $"The job has used {spent} ticks. Resume it with a larger tickLimit.");
        }
    }

    private static async Task<IResult> DeleteAsync(Guid id, OwnerJobs owned)
    {
        await owned.DeleteAsync(id);
        return Results.NoContent();
    }
}
