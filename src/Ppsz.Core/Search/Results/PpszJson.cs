using System.Text.Json;
using System.Text.Json.Serialization;
using Ppsz.Core.Bounds;

namespace Ppsz.Core.Search;

/// <summary>The JSON form of options, progress and results, as the service and the command line write it.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(SolveOptions))]
[JsonSerializable(typeof(SolveResult))]
[JsonSerializable(typeof(SearchProgress))]
[JsonSerializable(typeof(ShardReport))]
[JsonSerializable(typeof(BoundsReport))]
public sealed partial class PpszJson : JsonSerializerContext;
