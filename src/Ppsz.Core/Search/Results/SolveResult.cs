using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ppsz.Core.Search;

/// <summary>What a search found out about a formula.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Verdict>))]
public enum Verdict
{
    /// <summary>The search stopped without an answer.</summary>
    [JsonStringEnumMemberName("unknown")]
    Unknown,

    /// <summary>There is a model, and it has been checked.</summary>
    [JsonStringEnumMemberName("satisfiable")]
    Satisfiable,

    /// <summary>The whole search space is closed.</summary>
    [JsonStringEnumMemberName("unsatisfiable")]
    Unsatisfiable,
}

/// <summary>Who answered.</summary>
/// <param name="Lane">
/// The search, such as <c>lead</c>, <c>instance</c>, <c>cdcl</c> or <c>walk</c>, or the reasoning: <c>cardinality</c>,
/// <c>parity</c> or <c>symmetry</c>.
/// </param>
/// <param name="Instance">Which of the n+1 instances, if one of them answered.</param>
/// <param name="Shard">Which shard, if one shard of several answered alone.</param>
public sealed record FoundBy(string Lane, int? Instance = null, int? Shard = null)
{
    /// <summary>How a reasoning came to the answer, in a sentence.</summary>
    public string? Explanation { get; init; }
}

/// <summary>The end of a search. The same formula, options and engine version always give the same one.</summary>
public sealed record SolveResult
{
    /// <summary>Changes whenever a verdict's model, its ticks or the checkpoint format could change.</summary>
    public static string CurrentEngineVersion => "4";

    /// <summary>The answer.</summary>
    public required Verdict Verdict { get; init; }

    /// <summary>
    /// The literals of <see cref="SolveOptions.Assume"/>, if it has any. The verdict and the report are about the
    /// formula under them.
    /// </summary>
    public IReadOnlyList<int>? Assumptions { get; init; }

    /// <summary>For a satisfiable formula, one literal for each variable, in order.</summary>
    public IReadOnlyList<int>? Model { get; init; }

    /// <summary>
    /// For an unsatisfiable verdict under assumptions: some of them that are enough for it, in their given order. The
    /// list is empty if the formula is known to have no model without them either.
    /// </summary>
    public IReadOnlyList<int>? FailedAssumptions { get; init; }

    /// <summary>
    /// For an incremental formula: the answers to its queries so far, in order. The verdict is that of the last query.
    /// Models are left out once they come to two million literals in all.
    /// </summary>
    public IReadOnlyList<QueryResult>? Queries { get; init; }

    /// <summary>The names that the file gives to variables, by their numbers, where they were asked for.</summary>
    public IReadOnlyDictionary<int, string>? Names { get; init; }

    /// <summary>The work done, in a unit that does not depend on hardware.</summary>
    public long Ticks { get; init; }

    /// <summary>Who answered, unless the verdict is unknown.</summary>
    public FoundBy? FoundBy { get; init; }

    /// <summary>
    /// Why the verdict is unknown: one of <see cref="StopReason"/>. Beside another verdict, it is why an analysis
    /// is incomplete, or why the failed assumptions were not shrunk to the end.
    /// </summary>
    public string? Reason { get; init; }

    /// <summary>What to try next when the verdict is unknown or an analysis is incomplete.</summary>
    public string? Advice { get; init; }

    /// <summary>The options that <see cref="Advice"/> suggests, if it suggests any.</summary>
    public Suggestion? Suggestion { get; init; }

    /// <summary>What limited the search, such as the cap on resolvents. Absent if there is nothing to say.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>
    /// The report of <see cref="SolveOptions.Analysis"/>. After a limit it is partial and says so, or is missing.
    /// </summary>
    public JsonElement? Analysis { get; init; }

    /// <summary>The engine version that computed this result.</summary>
    public string EngineVersion { get; init; } = CurrentEngineVersion;

    /// <summary>
    /// The result of a search under <paramref name="options"/> that stopped for a <see cref="StopReason"/>.
    /// </summary>
    public static SolveResult Unknown(string reason, long ticks, SolveOptions options) =>
        Unknown(reason, new SearchProgress { Ticks = ticks }, options);

    /// <summary>The same, with advice that takes into account how far the search had come.</summary>
    public static SolveResult Unknown(string reason, SearchProgress progress, SolveOptions options) =>
        new SolveResult { Verdict = Verdict.Unknown, Assumptions = options.Assumptions, Ticks = progress.Ticks }
            .StoppedBy(reason, progress, options);

    /// <summary>
    /// This result as that of a search that stopped early for a <see cref="StopReason"/>, with advice unless the
    /// formula is refuted already.
    /// </summary>
    public SolveResult StoppedBy(string reason, SearchProgress progress, SolveOptions options)
    {
        var (advice, suggestion) =
            Verdict == Verdict.Unsatisfiable ? default : Adviser.AfterStop(reason, progress, options);
        return this with { Reason = reason, Advice = advice, Suggestion = suggestion };
    }
}
