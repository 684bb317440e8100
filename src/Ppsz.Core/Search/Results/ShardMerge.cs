namespace Ppsz.Core.Search;

/// <summary>Where one shard stands.</summary>
/// <param name="Ticks">The work that it has done.</param>
/// <param name="Result">Its answer for the whole formula, or the unknown verdict with which it stopped.</param>
/// <param name="Closed">Whether its share of the search space has no solution.</param>
/// <param name="ClosingProof">From a closed shard 0: the DRAT text that follows the proofs of all shards.</param>
/// <param name="Division">From a closed shard: a hash of the way in which it divided the search space.</param>
public sealed record ShardReport(
    long Ticks, SolveResult? Result = null, bool Closed = false, string? ClosingProof = null, int Division = 0)
{
    /// <summary>
    /// Its <see cref="SolveResult.Warnings"/> so far, for a host that stops it before it has a result.
    /// </summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>
    /// A verdict whose report or failed assumptions it is still working on, for a host that stops it now.
    /// </summary>
    public SolveResult? Interim { get; init; }

    /// <summary>From a closed shard 0: the failed assumptions, should all other shards close too.</summary>
    public IReadOnlyList<int>? FailedAssumptions { get; init; }

    /// <summary>From a closed shard 0: the <see cref="SolveResult.Assumptions"/>.</summary>
    public IReadOnlyList<int>? Assumptions { get; init; }

    /// <summary>
    /// From a closed shard 0: the limit that kept it from shrinking the failed assumptions to the end. It goes on with
    /// that when it is restored under a larger one.
    /// </summary>
    public string? Reason { get; init; }

    /// <summary>From a closed shard: how it broke symmetry, if it did. All shards that do so break it alike.</summary>
    public string? Explanation { get; init; }
}

/// <summary>
/// Makes one result of the reports of all shards of a search. The answer found after the fewest ticks wins, and the
/// lowest shard among equals, so the result does not depend on where or how fast each shard ran.
/// </summary>
/// <remarks>
/// When <see cref="FoundBy.Shard"/> is set, that shard's proof is the whole proof. Otherwise the proof is those of all
/// shards in order, followed by shard 0's <see cref="ShardReport.ClosingProof"/>.
/// </remarks>
public static class ShardMerge
{
    /// <summary>
    /// The ticks at which any shard may stop, because another has answered by then. Null if none has.
    /// </summary>
    public static long? Horizon(IReadOnlyList<ShardReport> reports) =>
        reports.Where(HasAnswer).Min(report => (long?)report.Ticks);

    /// <summary>The merged result, or null while some shard has to go on.</summary>
    /// <exception cref="InvalidOperationException">The shards did not divide the search space alike.</exception>
    public static SolveResult? Merge(IReadOnlyList<ShardReport> reports)
    {
        var horizon = Horizon(reports) ?? long.MaxValue;
        if (reports.Any(report => report.Result is null && !report.Closed && report.Ticks < horizon))
        {
            return null;
        }

        var ticks = reports.Sum(report => Math.Min(report.Ticks, horizon));
        foreach (var (shard, report) in reports.Index())
        {
            if (HasAnswer(report) && report is { Result: { FoundBy: { } foundBy } answer } && report.Ticks == horizon)
            {
                return answer with { Ticks = ticks, FoundBy = foundBy with { Shard = reports.Count > 1 ? shard : null } };
            }
        }

        if (reports.FirstOrDefault(report => !report.Closed)?.Result is { } unknown)
        {
            string[] warnings = [.. reports.SelectMany(report => report.Warnings ?? []).Distinct()];
            return unknown with { Ticks = ticks, Warnings = warnings.Length > 0 ? warnings : unknown.Warnings };
        }

        // The verdict rests on every worker's having computed the same division, so that is checked rather than
        // trusted.
        return reports.All(report => report.Division == reports[0].Division)
            ? new SolveResult
            {
                Verdict = Verdict.Unsatisfiable,
                Assumptions = reports[0].Assumptions,
                FailedAssumptions = reports[0].FailedAssumptions,
                Reason = reports[0].Reason,
                Ticks = ticks,
                FoundBy = new FoundBy("lead")
                {
                    Explanation = reports.Select(report => report.Explanation).FirstOrDefault(text => text is not null),
                },
            }
            : throw new InvalidOperationException("The shards divided the search differently, so there is no answer.");
    }

    /// <summary>The progress of all shards as one.</summary>
    public static SearchProgress Merge(IReadOnlyList<SearchProgress> shards)
    {
        var searches = shards.SelectMany(shard => shard.Lanes ?? []).GroupBy(entry => entry.Lane).ToList();
        var learning = shards.Select(shard => shard.Learning).OfType<LearningProgress>().ToList();
        var advised = shards.FirstOrDefault(shard => shard.Advice is not null);
        return new SearchProgress
        {
            Ticks = shards.Sum(shard => shard.Ticks),
            Explored = shards.Any(shard => shard.Explored is not null) ? shards.Average(shard => shard.Explored ?? 0) : null,
            Tries = shards.Any(shard => shard.Tries is not null) ? shards.Sum(shard => shard.Tries) : null,
            Lanes = searches.Count == 0
                ? null
                : [.. searches.Select(search => new LaneProgress(search.Key, search.Sum(part => part.Ticks)))],

            // Every shard runs all instances, so that the bound holds whichever shards are still at work.
            Instances = shards.MaxBy(shard => shard.Ticks)?.Instances,

            // Every shard learns and walks on the whole formula, so the one that has come furthest counts.
            Learning = learning.Count == 0 ? null : new(
                learning.Sum(shard => shard.Conflicts),
                learning.Sum(shard => shard.LearnedClauses),
                learning.Min(shard => shard.RemainingVariables)),
            BrokenClauses = shards.Min(shard => shard.BrokenClauses),
            EstimatedTicksLeft = TicksLeft(shards),
            Advice = advised?.Advice,
            Suggestion = advised?.Suggestion,
        };
    }

    /// <summary>A shard that has not started is supposed to cost as much as the others do on average.</summary>
    private static double? TicksLeft(IReadOnlyList<SearchProgress> shards)
    {
        var started = shards.Where(shard => shard.Ticks > 0).ToList();
        return started.TrueForAll(shard => shard.EstimatedTicksLeft is not null)
            ? (shards.Count * started.Average(shard => shard.Ticks + shard.EstimatedTicksLeft))
                - started.Sum(shard => shard.Ticks)
            : null;
    }

    private static bool HasAnswer(ShardReport report) => report.Result is { Verdict: not Verdict.Unknown };
}
