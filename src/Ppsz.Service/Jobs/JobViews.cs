using System.Text.Json;
using Ppsz.Core.Search;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>Makes what a client sees of a job's rows.</summary>
internal sealed class JobViews(BlobStore blobs)
{
    private const int LongestListInEvent = 100;

    /// <summary>
    /// All but the model, an analysis's report and the answers to queries, which are not in the rows.
    /// </summary>
    public static Job Brief(JobRow job) => new()
    {
        Id = job.Id,
        Name = job.Name,
        Kind = job.Kind.Name,
        State = job.State,
        Set = job.SetId,
        Warnings = job.Warnings,
        Formula = job.Formula,
        Options = job.Options,
        Priority = job.Priority,
        Callback = job.Callback,
        CancelUnwatched = job.CancelUnwatched,
        Progress = ProgressOf(job),
        Result = BriefResult(job),
        Proof = job.IsFinished && job.Options.Proof is true ? ProofOf(job) : null,
        Error = job.Error,
        Resumable = job.State == JobState.Paused || job.StoppedAtLimit,
        WorkedSeconds = Math.Round(job.WorkedSeconds, 3),
        CreatedAt = job.CreatedAt,
        StartedAt = job.StartedAt,
        FinishedAt = job.FinishedAt,
    };

    public static Job ForList(JobRow row)
    {
        var job = Brief(row);
        return job.Progress.Instances is { } instances
            ? job with { Progress = job.Progress with { Instances = instances with { Sample = [] } } }
            : job;
    }

    /// <summary>Progress comes several times a second, so it leaves out whatever is long and does not change.</summary>
    public static Job ForProgress(JobRow row)
    {
        List<string> omitted = [];
        var (job, options) = (Brief(row), row.Options);
        return job with
        {
            Options = options with
            {
                Assume = IfShort(options.Assume, options.Assume?.Count, "options.assume"),
                Order = IfShort(options.Order, options.Order?.Count, "options.order"),
                Bits = IfShort(options.Bits, options.Bits?.Length, "options.bits"),
                Solution = IfShort(options.Solution, options.Solution?.Count, "options.solution"),
                Project = IfShort(options.Project, options.Project?.Count, "options.project"),
            },
            Result = job.Result is not { FailedAssumptions: var failed } result ? null : result with
            {
                Assumptions = IfShort(result.Assumptions, result.Assumptions?.Count, "result.assumptions"),
                FailedAssumptions = IfShort(failed, failed?.Count, "result.failedAssumptions"),
            },
            Omitted = omitted.Count > 0 ? omitted : null,
        };

        T? IfShort<T>(T? value, int? length, string field)
            where T : class
        {
            if (length > LongestListInEvent)
            {
                omitted.Add(field);
                return null;
            }

            return value;
        }
    }

    public static ProofFacts ProofOf(JobRow job) => job switch
    {
        { Evidence.Proof: { } parts } => new(Available: true, parts.Sum(part => part.Bytes)),
        { Evidence.ProofObstacle: { } obstacle } => new(Available: false, Reason: $"{obstacle} The verdict stands."),
        { Options.Proof: not true } => new(Available: false, Reason: "The job was submitted without proof=true."),
        { Result.Verdict: Verdict.Unsatisfiable } => new(
            Available: false,
            Reason: "The proof grew past the size limit (Ppsz__Limits__MaxProofBytes) and was dropped. The verdict stands."),
        _ => new(Available: false, Reason: "Only an unsatisfiable verdict has a proof."),
    };

    public async Task<Job> WholeAsync(JobRow job, CancellationToken cancellation) =>
        Brief(job) with { Result = await ResultAsync(job, cancellation) };

    public async Task<SolveResult?> ResultAsync(JobRow job, CancellationToken cancellation)
    {
        var (model, _, report) = job.Evidence;
        return BriefResult(job) is not { } result ? null : result with
        {
            Model = model is null ? null : ModelBytes.ToModel(await blobs.ReadAsync(job.Id, model, cancellation)),
            Analysis = report is null ? null : JsonElement.Parse(await blobs.ReadAsync(job.Id, report, cancellation)),
            Queries = job.Evidence.Queries is { } queries
                ? JsonSerializer.Deserialize<List<QueryResult>>(
                    await blobs.ReadAsync(job.Id, queries, cancellation), JsonSerializerOptions.Web)
                : null,
        };
    }

    /// <summary>A result that an earlier release stored does not have its assumptions.</summary>
    private static SolveResult? BriefResult(JobRow job) => job is { Result: { } result, Options.Assume: [_, ..] }
        ? result with { Assumptions = job.Options.Assume }
        : job.Result;

    private static SearchProgress ProgressOf(JobRow job)
    {
        // A finished job has its advice in its result.
        var progress = job.IsFinished ? job.Progress with { Advice = null, Suggestion = null } : job.Progress;

        // The shards that run now will share the remaining work.
        return job.IsFinished && !job.StoppedAtLimit
            ? progress with { EstimatedTicksLeft = null }
            : progress.WithEstimate(TimeSpan.FromSeconds(job.WorkedSeconds / Math.Max(1, job.RunningShards)));
    }
}
