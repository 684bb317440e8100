using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Kinds;

/// <summary>
/// One row of <see cref="JobKindTable"/>: all that differs between solving a formula, each analysis, and answering the
/// queries of an incremental file. Hosts ask the row, and never which kind they have.
/// </summary>
public sealed class JobKind
{
    internal JobKind(Func<SolveOptions, Formula?, SolveOptions> check, Starter start) =>
        (Check, Start) = (check, start);

    internal delegate ResumableSearch Starter(
        Formula formula, SolveOptions options, SearchSetup setup, CancellationToken cancellation);

    /// <summary><c>solve</c>, <c>queries</c>, or the name of an analysis.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The type whose JSON form is <see cref="SolveResult.Analysis"/>, if the result has a report.</summary>
    public Type? Report { get; internal init; }

    /// <summary>
    /// What it passes on as it is found, because there can be too much for a result: <c>solutions</c> to
    /// <see cref="SearchSetup.OnSolution"/>, <c>answers</c> to <see cref="SearchSetup.OnAnswer"/>, or null.
    /// </summary>
    public string? Listing { get; internal init; }

    /// <summary>Whether it is run for the listing alone, and so ends if a host has no room for more.</summary>
    public bool NeedsListing { get; internal init; }

    /// <summary>Whether a search that is stopped has findings to keep, which only the search itself can give.</summary>
    public bool HasPartialResults { get; internal init; }

    /// <summary>Whether the formula is one question, with one model or proof, that every algorithm takes.</summary>
    public bool IsOneFormula { get; internal init; } = true;

    /// <summary>Refuses the options that do not apply, and fills in the defaults.</summary>
    internal Func<SolveOptions, Formula?, SolveOptions> Check { get; }

    /// <summary>Makes the search, from checked options.</summary>
    internal Starter Start { get; }
}
