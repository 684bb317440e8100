using System.Text.Json;

namespace Ppsz.Core.Search;

/// <summary>An engine that has more to tell than a verdict.</summary>
internal interface IReporting
{
    /// <summary>What it has found so far, if that is of any use, as <see cref="SolveResult.Analysis"/>.</summary>
    JsonElement? Report();
}
