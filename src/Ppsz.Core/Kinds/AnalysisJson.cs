using System.Text.Json;
using System.Text.Json.Serialization;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;
using Ppsz.Core.Studies;

namespace Ppsz.Core.Kinds;

/// <summary>The JSON form of the reports, and of the answers to queries in a checkpoint.</summary>
[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(CountReport))]
[JsonSerializable(typeof(BackboneReport))]
[JsonSerializable(typeof(CoreReport))]
[JsonSerializable(typeof(IsolationReport))]
[JsonSerializable(typeof(TreeReport))]
[JsonSerializable(typeof(TraceReport))]
[JsonSerializable(typeof(GuessReport))]
[JsonSerializable(typeof(CostReport))]
[JsonSerializable(typeof(List<QueryResult>))]
internal sealed partial class AnalysisJson : JsonSerializerContext;
