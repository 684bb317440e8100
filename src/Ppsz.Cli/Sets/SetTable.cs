using System.Text.Json;
using System.Text.Json.Serialization;
using Ppsz.Cli.Printing;
using Ppsz.Shared;

namespace Ppsz.Cli.Sets;

/// <summary>All that is printed for a folder, with the names that the API gives to its parts.</summary>
internal sealed record SetTable(
    IReadOnlyList<AlgorithmScore> Algorithms, IReadOnlyList<RefusedFile> Refused, IReadOnlyList<SetResult> Items)
{
    /// <summary>The literals that every verdict assumes, if any.</summary>
    public IReadOnlyList<int>? Assumptions { get; init; }
}

/// <summary>A file that has no row.</summary>
internal sealed record RefusedFile(string Name, string Detail)
{
    public void Warn() => Terminal.Warning($"{Name} is left out: {Detail}");
}

/// <summary>What the command line needs of a service's set.</summary>
internal sealed record JobSet(
    Guid Id, IReadOnlyList<AlgorithmScore> Algorithms, IReadOnlyList<RefusedFile> Refused, DateTime? FinishedAt);

internal sealed record SetResults(IReadOnlyList<SetResult> Items);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(SetTable))]
[JsonSerializable(typeof(JobSet))]
[JsonSerializable(typeof(SetResults))]
internal sealed partial class SetJson : JsonSerializerContext;
