using Ppsz.Core.Search;

namespace Ppsz.Shared;

/// <summary>Some jobs of one algorithm that have had the same outcome.</summary>
/// <param name="Jobs">Their number.</param>
/// <param name="IsFinished">Whether they have completed, failed or been cancelled.</param>
/// <param name="Verdict">Their verdict, if they have one.</param>
/// <param name="Seconds">
/// The sum of their seconds, where none counts for more than the <see cref="Penalty"/>: a job that ran over its
/// time must not score worse for having found its answer.
/// </param>
internal sealed record OutcomeGroup(int Jobs, bool IsFinished, Verdict? Verdict, double Seconds)
{
    /// <summary>The seconds that a job without an answer counts for in PAR-2.</summary>
    public static double Penalty(double timeLimit) => 2 * timeLimit;

    public static OutcomeGroup Of(SetResult job, double timeLimit) =>
        new(Jobs: 1, job.IsFinished, job.Verdict, Math.Min(job.Seconds, Penalty(timeLimit)));
}
