namespace Ppsz.Core.Search;

/// <summary>Where clause learning stands.</summary>
/// <param name="Conflicts">The conflicts that the learners have analyzed.</param>
/// <param name="LearnedClauses">The learned clauses that they hold now. Most are forgotten again after a while.</param>
/// <param name="RemainingVariables">The variables that have been neither fixed nor eliminated.</param>
public sealed record LearningProgress(long Conflicts, long LearnedClauses, int RemainingVariables);
