using System.Text.Json;
using System.Text.Json.Serialization;

namespace Ppsz.Core.Analysis;

/// <summary>The JSON form of the reports.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(CountReport))]
[JsonSerializable(typeof(BackboneReport))]
[JsonSerializable(typeof(IsolationReport))]
[JsonSerializable(typeof(TreeReport))]
[JsonSerializable(typeof(TraceReport))]
[JsonSerializable(typeof(GuessReport))]
[JsonSerializable(typeof(CostReport))]
internal sealed partial class AnalysisJson : JsonSerializerContext;
