namespace Ppsz.Core.Search;

/// <summary>An engine that has more to tell than a verdict.</summary>
internal interface IReporting
{
    /// <summary>The refutation, if the engine has one already and goes on only to say more about it.</summary>
    Outcome.Unsatisfiable? Refutation => null;

    /// <summary>The same for a shard that has closed its share.</summary>
    Outcome.ShareClosed? ClosedShare => null;

    /// <summary>A solution, if the engine has one already and goes on to say more about the formula.</summary>
    Outcome.Satisfiable? Witness => null;

    /// <summary>Adds what it has found so far.</summary>
    SolveResult AddTo(SolveResult result);
}
