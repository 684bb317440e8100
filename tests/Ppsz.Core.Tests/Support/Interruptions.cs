using System.Text.Json;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Tests.Support;

internal static class Interruptions
{
    /// <summary>
    /// The JSON result of a search that is cancelled again and again, wherever it happens to be, and goes on.
    /// </summary>
    public static string Run(Formula formula, SolveOptions options)
    {
        using var search = Solver.Start(formula, options);
        for (var milliseconds = 1; !search.IsFinished; milliseconds++)
        {
            using var stop = new CancellationTokenSource(milliseconds);
            search.Advance(long.MaxValue, stop.Token);
        }

        return JsonSerializer.Serialize(search.Result, PpszJson.Default.SolveResult);
    }
}
