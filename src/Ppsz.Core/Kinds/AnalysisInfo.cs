using Ppsz.Core.Search;

namespace Ppsz.Core.Analysis;

/// <summary>One row of <see cref="AnalysisTable"/>.</summary>
public sealed class AnalysisInfo
{
    internal AnalysisInfo(Type report, Func<SearchContext, IEngine> create) =>
        (Report, Create) = (report, create);

    /// <summary>The value of the <c>analysis</c> option.</summary>
    public required string Name { get; init; }

    /// <summary>What it reports, in a sentence.</summary>
    public required string Summary { get; init; }

    /// <summary>The paper and the place in it.</summary>
    public required string Source { get; init; }

    /// <summary>It refuses a formula with more variables, counting those in no clause.</summary>
    public required int MaxVariables { get; init; }

    /// <summary>The options that it takes besides those that every job takes.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>The one of <see cref="Options"/> that must be given, if any.</summary>
    public string? RequiredOption { get; init; }

    /// <summary>The values that <c>heuristic</c> may have, the default first.</summary>
    public IReadOnlyList<string> Heuristics =>
        Options.Contains("heuristic") ? ["tau", "none", "unit", "probe", "complete"] : [];

    /// <inheritdoc cref="Kinds.JobKind.Report"/>
    internal Type Report { get; }

    /// <inheritdoc cref="Kinds.JobKind.Listing"/>
    internal string? Listing { get; init; }

    internal Func<SearchContext, IEngine> Create { get; }
}
