using System.Text.Json;
using System.Text.Json.Serialization;
using Ppsz.Core.Questions;
using Ppsz.Core.Studies;

namespace Ppsz.Core.Kinds;

/// <summary>The JSON form of the reports.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(CountReport))]
[JsonSerializable(typeof(BackboneReport))]
[JsonSerializable(typeof(CoreReport))]
[JsonSerializable(typeof(IsolationReport))]
[JsonSerializable(typeof(TreeReport))]
[JsonSerializable(typeof(TraceReport))]
[JsonSerializable(typeof(GuessReport))]
[JsonSerializable(typeof(CostReport))]
internal sealed partial class AnalysisJson : JsonSerializerContext;
