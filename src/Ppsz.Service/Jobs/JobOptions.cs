using System.Globalization;
using System.Text.Json;
using Ppsz.Core;
using Ppsz.Core.Algorithms;
using Ppsz.Core.Analysis;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Scheduling;
using Ppsz.Service.Settings;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>
/// The options of the job routes: the solver's own from <see cref="OptionTable"/>, and the service's.
/// </summary>
internal static class JobOptions
{
    public const int MaxNameLength = 200;

    private const double MaxWaitSeconds = 3600;
    private const double MaxUnwatchedSeconds = 86400;
    private const int MaxPageSize = 1000;
    private const int DefaultPageSize = 50;

    private static readonly Dictionary<string, JobState> States = Enum.GetValues<JobState>().ToDictionary(NameOf);
    private static readonly string[] Verdicts = ["satisfiable", "unsatisfiable", "unknown"];

    public static RouteOption Wait { get; } =
        new(
            "wait", "number",
            $"Hold the answer until the job has finished, for at most this many seconds (up to {MaxWaitSeconds}).");

    public static IReadOnlyList<RouteOption> ForSubmit { get; } =
    [
        Wait,
        .. OptionTable.All.Select(
            option => new RouteOption(option.Name, option.Type, option.Description, ChoicesOf(option.Name))),
        new("priority", "integer",
            $"From -{TurnOrder.MaxPriority} to {TurnOrder.MaxPriority}; default 0. "
            + $"Each point is a head start of {TurnOrder.SecondsPerPriority} seconds in the queue."),
        new("name", "string", $"A label of up to {MaxNameLength} characters. Default: the file's name."),
        new("callback", "string", "A URL to which the finished job is posted. The operator must allow its origin."),
        new("cancelUnwatched", "number",
            "Cancel the job once nobody has polled it, waited for it or held its event stream open for this many "
            + $"seconds, from 1 to {MaxUnwatchedSeconds}."),
    ];

    public static IReadOnlyList<RouteOption> ForPaging { get; } =
    [
        new("limit", "integer", $"The size of a page, from 1 to {MaxPageSize}; default {DefaultPageSize}."),
        new("cursor", "string", "The `nextCursor` of the page before."),
    ];

    public static IEnumerable<RouteOption> ForResume =>
        ForSubmit.Where(option => option.Name is "wait" or "timeLimit" or "tickLimit");

    public static IReadOnlyList<RouteOption> ForList { get; } =
    [
        new("state", "string", "Only jobs in this state.", [.. States.Keys]),
        .. ForPaging,
        new("name", "string",
            "Only jobs whose name contains this text, in any case, or whose id or its last 8 digits start with it."),
        new("verdict", "string", "Only finished jobs with this verdict.", Verdicts),
        new("set", "string", "Only the jobs of the set with this id."),
    ];

    public static string NameOf(JobState state) => JsonNamingPolicy.CamelCase.ConvertName(state.ToString());

    public static TimeSpan WaitTime(this Arguments arguments) =>
        TimeSpan.FromSeconds(arguments.Number("wait", 0, MaxWaitSeconds) ?? 0);

    public static int Priority(this Arguments arguments) => arguments["priority"] is ""
        ? 0
        : arguments.Number("priority", -TurnOrder.MaxPriority, TurnOrder.MaxPriority) ?? 0;

    public static double? CancelUnwatched(this Arguments arguments) =>
        arguments.Number("cancelUnwatched", 1, MaxUnwatchedSeconds);

    /// <summary>Sets the limits that are given, where an empty one stands for the default.</summary>
    public static SolveOptions WithLimits(this Arguments arguments, SolveOptions options)
    {
        options = arguments["timeLimit"] is "" ? options with { TimeLimit = null } : Set("timeLimit");
        return arguments["tickLimit"] is "" ? options with { TickLimit = null } : Set("tickLimit");

        SolveOptions Set(string name) => arguments[name] is { } text ? options.With(name, text) : options;
    }

    public static int PageSize(this Arguments arguments) => arguments.Number("limit", 1, MaxPageSize) ?? DefaultPageSize;

    public static long Cursor(this Arguments arguments) => arguments.Number("cursor", 1, long.MaxValue) ?? long.MaxValue;

    /// <summary>The cursor after a page, given the numbers of its rows and of one more if there is one.</summary>
    public static string? NextCursor(IReadOnlyList<long> numbers, int size) =>
        numbers.Count > size ? numbers[size - 1].ToString(CultureInfo.InvariantCulture) : null;

    public static JobFilter Filter(this Arguments arguments) => new(
        arguments.OneOf("state", States.Keys) is { } state ? States[state] : null,
        arguments.Name(),
        arguments.OneOf("verdict", Verdicts),
        arguments["set"] switch
        {
            null => null,
            var text when Guid.TryParse(text, out var id) => id,
            var text => throw new OptionException("set", $"set must be the id of a set, not '{Excerpt.Of(text)}'."),
        });

    public static string? Name(this Arguments arguments) => arguments["name"] switch
    {
        null or "" => null,
        { Length: <= MaxNameLength } name when !name.Any(char.IsControl) => name,
        _ => throw new OptionException(
            "name", $"name must be at most {MaxNameLength} characters, with no control character."),
    };

    /// <summary>
    /// Checks options against the algorithm and the operator's time limit, which is also the default one.
    /// </summary>
    public static SolveOptions Within(this SolveOptions options, LimitSettings limits)
    {
        options = Solver.Check(options with { TimeLimit = options.TimeLimit ?? limits.MaxJobSeconds });
        return options.TimeLimit <= limits.MaxJobSeconds
            ? options
            : throw Problem.OptionOverLimit(
                "timeLimit", $"timeLimit may be at most {limits.MaxJobSeconds} seconds on this service",
                nameof(limits.MaxJobSeconds));
    }

    private static string? OneOf(this Arguments arguments, string name, IReadOnlyCollection<string> choices) =>
        arguments[name] is { } text && !choices.Contains(text)
            ? throw new OptionException(
                name, $"{name} must be one of {string.Join(", ", choices)}, not '{Excerpt.Of(text)}'.")
            : arguments[name];

    private static List<string>? ChoicesOf(string option) => option switch
    {
        "algorithm" => [.. AlgorithmTable.All.Select(algorithm => algorithm.Name)],
        "analysis" => [.. AnalysisTable.All.Select(analysis => analysis.Name)],
        "proofFormat" => [.. ProofFormats.All],
        "heuristic" => AlgorithmTable.All.SelectMany(algorithm => algorithm.Heuristics)
            .Union(AnalysisTable.All.SelectMany(analysis => analysis.Heuristics))
            .ToList(),
        _ => null,
    };
}
