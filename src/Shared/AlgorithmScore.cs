using Ppsz.Core.Search;

namespace Ppsz.Shared;

/// <summary>How one algorithm has done on a set so far.</summary>
/// <param name="Algorithm">Its name.</param>
/// <param name="Jobs">Its jobs, one for each file.</param>
/// <param name="Finished">Those that have completed, failed or been cancelled.</param>
/// <param name="Solved">Those that are satisfiable or unsatisfiable.</param>
/// <param name="Satisfiable">Those that are satisfiable.</param>
/// <param name="Unsatisfiable">Those that are unsatisfiable.</param>
/// <param name="Par2">
/// The mean seconds of the finished jobs, where each that is not solved counts as twice the time limit.
/// </param>
internal sealed record AlgorithmScore(
    string Algorithm, int Jobs, int Finished, int Solved, int Satisfiable, int Unsatisfiable, double? Par2)
{
    /// <summary>True if clause learning and local search may join `general`, as they do by default.</summary>
    public bool? Assist { get; init; }

    public static AlgorithmScore Of(string algorithm, bool isAssisted, List<OutcomeGroup> outcomes, double timeLimit)
    {
        var finished = outcomes.Where(outcome => outcome.IsFinished).Sum(outcome => outcome.Jobs);
        var solved = outcomes.FindAll(outcome => outcome.Verdict is not (null or Verdict.Unknown));
        var unsolved = finished - solved.Sum(outcome => outcome.Jobs);
        var seconds = solved.Sum(outcome => outcome.Seconds) + (unsolved * OutcomeGroup.Penalty(timeLimit));
        return new(
            algorithm,
            outcomes.Sum(outcome => outcome.Jobs),
            finished,
            finished - unsolved,
            With(Verdict.Satisfiable),
            With(Verdict.Unsatisfiable),
            finished > 0 ? Math.Round(seconds / finished, 3) : null)
        {
            Assist = isAssisted ? true : null,
        };

        int With(Verdict verdict) => solved.Where(outcome => outcome.Verdict == verdict).Sum(outcome => outcome.Jobs);
    }
}
