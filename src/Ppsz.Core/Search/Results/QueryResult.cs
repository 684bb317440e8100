namespace Ppsz.Core.Search;

/// <summary>The answer to one query of an incremental formula.</summary>
/// <param name="Verdict">Satisfiable or unsatisfiable.</param>
/// <param name="Model">If satisfiable, one literal for each variable, in order.</param>
/// <param name="FailedAssumptions">If unsatisfiable, those of the query's assumptions that led to the conflict.</param>
public sealed record QueryResult(
    Verdict Verdict, IReadOnlyList<int>? Model = null, IReadOnlyList<int>? FailedAssumptions = null);
