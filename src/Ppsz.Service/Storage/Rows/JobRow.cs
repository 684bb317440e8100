using System.Text.Json;
using System.Text.Json.Serialization;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Kinds;
using Ppsz.Core.Search;

namespace Ppsz.Service.Storage;

/// <summary>
/// Where a job stands. Once started, it shows `running` also while its worker gives another job a turn.
/// </summary>
[JsonConverter(typeof(JobStateConverter))]
internal enum JobState
{
    Queued,
    Running,
    Paused,
    Completed,
    Cancelled,
    Failed,
}

internal sealed class JobStateConverter() : JsonStringEnumConverter<JobState>(JsonNamingPolicy.CamelCase);

/// <summary>What was submitted.</summary>
/// <param name="Variables">The declared or the highest variable, whichever is greater.</param>
/// <param name="Clauses">The number of clauses.</param>
/// <param name="Literals">The number of literals in all clauses together.</param>
/// <param name="Width">The number of literals in the widest clause.</param>
/// <param name="Sha256">The hash of the upload, as `GET /jobs/{id}/formula` returns it.</param>
internal sealed record FormulaFacts(int Variables, int Clauses, int Literals, int Width, string Sha256)
{
    /// <summary>The number of queries, if the formula is incremental.</summary>
    public int? Queries { get; init; }

    /// <summary>True if its comments name variables; `GET /jobs/{id}/names` has the names.</summary>
    public bool? HasNames { get; init; }
}

/// <summary>The large parts of a result, which are stored apart from it so that rows stay small.</summary>
/// <param name="Model">The model, if there is one; see <see cref="ModelBytes"/>.</param>
/// <param name="Proof">The parts of the proof in order, if there is one.</param>
/// <param name="Analysis">The JSON of an analysis's report, if there is one.</param>
internal sealed record Evidence(Blob? Model = null, IReadOnlyList<Blob>? Proof = null, Blob? Analysis = null)
{
    /// <summary>What kept a stored DRAT proof from becoming LRAT, as a sentence.</summary>
    public string? ProofObstacle { get; init; }

    /// <summary>The JSON of the answers to an incremental formula's queries.</summary>
    public Blob? Queries { get; init; }

    /// <summary>The text of all solutions, or of all those answers.</summary>
    public Blob? Listing { get; init; }
}

/// <summary>The record of a job. <c>JobRules</c> has the ways in which it changes.</summary>
internal sealed class JobRow
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    /// <summary>The order of submission, for listing.</summary>
    public long Number { get; init; }

    /// <summary>Empty on a service without keys.</summary>
    public required string Owner { get; init; }

    public string? Name { get; init; }

    public int Priority { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>A hash of the request, which tells a retry from another request under the same key.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>The set that it belongs to, if any.</summary>
    public Guid? SetId { get; init; }

    /// <summary>Which of that set's files it solves, since two may have one name.</summary>
    public int? SetFile { get; init; }

    /// <summary>The URL to which it is posted when it has finished.</summary>
    public string? Callback { get; init; }

    /// <summary>The seconds for which it may go unwatched.</summary>
    public double? CancelUnwatched { get; init; }

    /// <summary>For such a job, by the database's clock. Null until it is stamped, also after a resume.</summary>
    public DateTime? WatchedAt { get; set; }

    public required FormulaFacts Formula { get; init; }

    /// <summary>Other jobs may have the same one; see <see cref="SharedUploads"/>.</summary>
    public required Blob Upload { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Checked, and with the time limit filled in.</summary>
    public required SolveOptions Options { get; set; }

    public JobState State { get; set; }

    /// <summary>See <see cref="ShardMerge.Horizon"/>.</summary>
    public long? Horizon { get; set; }

    public SolveResult? Result { get; set; }

    public Evidence Evidence { get; set; } = new();

    public string? Error { get; set; }

    public DateTime CreatedAt { get; init; } = Clock.Now;

    public DateTime? StartedAt { get; set; }

    public DateTime? FinishedAt { get; set; }

    /// <summary>In the order of their indices. A job without the <c>shards</c> option has one.</summary>
    public List<ShardRow> Shards { get; } = [];

    public JobKind Kind => JobKindTable.Of(Options, hasQueries: Formula.Queries is not null);

    /// <summary>Whether loading its search takes more than a moment.</summary>
    public bool IsLarge => (long)Formula.Variables + Formula.Clauses + Formula.Literals > 1_000_000;

    /// <summary>The upload was within the limits of the node that accepted it, and no other's must lose it.</summary>
    public DimacsOptions Reading => new()
    {
        MaxBytes = long.MaxValue,
        MaxVariables = Core.Formulas.Formula.MaxVariable,
        Lenient = Options.Lenient is true,
    };

    public bool IsFinished => FinishedAt is not null;

    public (double? Seconds, long? Ticks) Limits => (Options.TimeLimit, Options.TickLimit);

    public bool StoppedAtLimit => Result?.Reason is StopReason.TimeLimit or StopReason.TickLimit;

    public double WorkedSeconds => Shards.Sum(shard => shard.WorkedSeconds);

    public long Ticks => Result?.Ticks ?? Shards.Sum(shard => shard.Progress.Ticks);

    /// <summary>That of all shards as one.</summary>
    public SearchProgress Progress =>
        (Shards is [var only] ? only.Progress : ShardMerge.Merge(Shards.ConvertAll(shard => shard.Progress)))
        with
        { Ticks = Ticks };

    public int RunningShards => Shards.Count(shard => shard.State == ShardState.Running);

    /// <summary>The blobs that are still needed.</summary>
    public IEnumerable<Blob> Blobs() =>
        new[] { Upload, Evidence.Model, Evidence.Analysis, Evidence.Queries, Evidence.Listing }.OfType<Blob>()
            .Concat(Evidence.Proof ?? [])
            .Concat(Shards.SelectMany(shard => shard.Saved.Blobs()));
}
