using Ppsz.Core.Algorithms;
using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Jobs;

namespace Ppsz.Service.Sets;

/// <summary>The options of a set: those of a job without the analyses, whose reports fit no table.</summary>
internal static class SetOptions
{
    public static RouteOption Wait { get; } = JobOptions.Wait with
    {
        Description = JobOptions.Wait.Description.Replace("the job has", "every job has"),
    };

    public static IReadOnlyList<RouteOption> ForSubmit { get; } =
    [
        Wait,
        new("algorithms", "array",
            "The algorithms to run on each file, such as general,portfolio. Default: that of a job.",
            [.. AlgorithmTable.All.Select(algorithm => algorithm.Name)]),
        .. JobOptions.ForSubmit.ExceptBy(
            [
                "wait", "name", "cancelUnwatched",
                .. OptionTable.All.Where(option => option.IsForAnalysis).Select(option => option.Name),
            ],
            option => option.Name),
        new("name", "string", $"A label of up to {JobOptions.MaxNameLength} characters. Default: the archive's name."),
    ];
}
