using Ppsz.Core.Algorithms;
using Ppsz.Core.Analysis;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

/// <summary>
/// Every way to run a search, taken from the tables so that a new row is tested too. Each is a query string.
/// </summary>
internal static class EveryRow
{
    /// <summary>
    /// The call that names no algorithm, and each algorithm under each heuristic, with and without a lead.
    /// </summary>
    public static IEnumerable<string> Algorithms =>
    [
        "",
        .. from row in AlgorithmTable.All
           from heuristic in Heuristics(row.Heuristics)
           from lead in Leads(row)
           select $"algorithm={row.Name}{heuristic}{lead}",
    ];

    public static IEnumerable<string> Analyses =>
        from row in AnalysisTable.All
        from heuristic in Heuristics(row.Heuristics)
        select $"analysis={row.Name}{heuristic}{(row.RequiredOption is { } required ? $"&{required}=1" : "")}";

    public static SolveOptions Options(string query) => query.Split('&', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('='))
        .Aggregate(new SolveOptions(), (options, pair) => options.With(pair[0], pair[1]));

    private static string[] Leads(AlgorithmInfo row) => row.Options.Contains("leadShare") ? ["", "&leadShare=0"] : [""];

    private static IEnumerable<string> Heuristics(IReadOnlyList<string> names) =>
        names.Select(name => $"&heuristic={name}").DefaultIfEmpty("");
}
