namespace Ppsz.Core.Search;

/// <summary>The part of the advice that a program can act on: start again with other options.</summary>
/// <param name="Cause">Why, in words that name no option.</param>
/// <param name="Options">
/// The options to set. Keep the others, except those that the suggested algorithm does not take.
/// </param>
public sealed record Suggestion(string Cause, SolveOptions Options);
