using Ppsz.Core.Algorithms;
using Ppsz.Core.Analysis;
using Ppsz.Core.Bounds;
using Ppsz.Service.Http;
using Ppsz.Service.Settings;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Ppsz.Service.Jobs;

/// <summary>An algorithm that a job can run.</summary>
/// <param name="Name">The value of the `algorithm` option.</param>
/// <param name="Summary">What it does.</param>
/// <param name="Source">The paper and the place in it.</param>
/// <param name="Bound">Its proven running time.</param>
/// <param name="Deterministic">Whether it needs no random choice. The others are reproducible from their seed.</param>
/// <param name="Complete">Whether it can answer unsatisfiable.</param>
/// <param name="Default">Whether this service runs it for a job that names no algorithm.</param>
/// <param name="Options">The options that it takes besides those that every job takes.</param>
/// <param name="Heuristics">The values that `heuristic` may have, the default first.</param>
internal sealed record AlgorithmFacts(
    string Name, string Summary, string Source, string Bound, bool Deterministic, bool Complete, bool Default,
    IReadOnlyList<string> Options, IReadOnlyList<string> Heuristics);

/// <summary>The routes that need neither a key nor the database.</summary>
internal static class CatalogRoutes
{
    public static void MapCatalogRoutes(this RouteGroupBuilder api)
    {
        var catalog = api.MapGroup("").WithTags("Catalog");
        catalog.MapGet("algorithms", Algorithms)
            .Named("listAlgorithms", "List the algorithms",
                "What can be run, with its source, its bound and its options.")
            .Answers<List<AlgorithmFacts>>(Status200OK, "The algorithms.");
        catalog.MapGet("analyses", () => AnalysisTable.All)
            .Named("listAnalyses", "List the analyses",
                "What the `analysis` option can compute in place of a verdict alone.")
            .Answers<IReadOnlyList<AnalysisInfo>>(Status200OK, "The analyses.");
        catalog.MapGet("bounds", Bounds)
            .Named("getBounds", "Compute the papers' bounds", "What is proven for k-CNFs with 2^(δn) solutions.")
            .Takes(
                new RouteOption("k", "integer", "The width of the clauses; default 3."),
                new RouteOption("delta", "number", "δ, from 0 (one solution) to 1; default 0."),
                new RouteOption("n", "integer", "A number of variables, for what is proven at that size."))
            .Answers<BoundsReport>(Status200OK, "The bounds.");
    }

    private static BoundsReport Bounds(HttpContext http)
    {
        var arguments = new Arguments(http);
        try
        {
            return BoundsReport.Compute(
                arguments.Number("k", 3, int.MaxValue) ?? 3,
                arguments.Number("delta", 0.0, 1) ?? 0,
                arguments.Number("n", 1, int.MaxValue));
        }
        catch (ArgumentException error)
        {
            throw RefusalException.BadRequest(error.Message);
        }
    }

    private static List<AlgorithmFacts> Algorithms(PpszSettings settings) =>
    [
        .. AlgorithmTable.All.Select(each => new AlgorithmFacts(
            each.Name, each.Summary, each.Source, each.Bound, each.Deterministic, each.Complete,
            each.Name == settings.DefaultAlgorithm, each.Options, each.Heuristics)),
    ];
}
