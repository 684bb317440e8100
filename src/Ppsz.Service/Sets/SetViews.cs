using Ppsz.Core.Search;
using Ppsz.Service.Jobs;
using Ppsz.Service.Storage;
using Ppsz.Shared;

namespace Ppsz.Service.Sets;

/// <summary>Makes what a client sees of a set and its jobs.</summary>
internal static class SetViews
{
    public static JobSet Of(SetRow set, List<Member> members)
    {
        var files = members.DistinctBy(job => job.File).Count();
        return Of(set, members.ConvertAll(job => new MemberGroup(
            set.Id, files, job.Algorithm, job.IsAssisted, job.State, job.Verdict, Jobs: 1,
            OutcomeGroup.Of(ResultOf(job), set.TimeLimit).Seconds, job.FinishedAt)));
    }

    public static JobSet Of(SetRow set, List<MemberGroup> groups)
    {
        var progress = new SetProgress(
            Count(_ => true), Count(group => group.FinishedAt is not null), In(JobState.Queued), In(JobState.Running),
            In(JobState.Paused), In(JobState.Completed), In(JobState.Cancelled), In(JobState.Failed));
        var isFinished = progress.Finished == progress.Total;
        return new JobSet
        {
            Id = set.Id,
            Name = set.Name,
            State = progress switch
            {
                _ when isFinished => set.IsCancelled ? JobState.Cancelled : JobState.Completed,
                { Queued: 0, Running: 0 } => JobState.Paused,
                { Running: 0, Finished: 0 } => JobState.Queued,
                _ => JobState.Running,
            },
            Files = groups.FirstOrDefault()?.Files ?? 0,
            TimeLimit = set.TimeLimit,
            Progress = progress,
            Algorithms = [.. set.Algorithms.Select(ScoreOf)],
            Refused = set.Refused,
            CreatedAt = set.CreatedAt,
            FinishedAt = isFinished ? groups.Max(group => group.FinishedAt) : null,
        };

        int Count(Func<MemberGroup, bool> counts) => groups.Where(counts).Sum(group => group.Jobs);

        int In(JobState state) => Count(group => Enum.Parse<JobState>(group.State) == state);

        AlgorithmScore ScoreOf(string algorithm)
        {
            var own = groups.FindAll(group => group.Algorithm == algorithm);
            var outcomes = own.ConvertAll(
                group => new OutcomeGroup(
                    group.Jobs, group.FinishedAt is not null, VerdictOf(group.Verdict), group.Seconds));
            return AlgorithmScore.Of(algorithm, own.Exists(group => group.IsAssisted), outcomes, set.TimeLimit);
        }
    }

    public static SetResult ResultOf(Member job) => new()
    {
        File = job.File,
        Name = job.Name,
        Algorithm = job.Algorithm,
        State = JobOptions.NameOf(Enum.Parse<JobState>(job.State)),
        Verdict = VerdictOf(job.Verdict),
        Reason = job.Reason,
        Seconds = Math.Round(job.Seconds, 3),
        Ticks = job.Ticks,
        Variables = job.Variables,
        Clauses = job.Clauses,
        JobId = job.Change == SetResult.Deleted ? null : job.Id,
        Error = job.Error,
        Change = job.Change,
    };

    /// <summary>A job as it was accepted, for an answer that cannot ask the database.</summary>
    public static Member MemberOf(JobRow job) => new(
        job.Id, job.SetFile!.Value, job.Name!, job.Options.Algorithm!, job.Options.Assist is true, $"{job.State}",
        Verdict: null, Reason: null, Seconds: 0, Ticks: 0, job.Formula.Variables, job.Formula.Clauses, Error: null,
        FinishedAt: null, Change: null);

    private static Verdict? VerdictOf(string? text) =>
        text is null ? null : Enum.Parse<Verdict>(text, ignoreCase: true);
}
