using Ppsz.Core.Search;
using Ppsz.Service.Scheduling;

namespace Ppsz.Service.Storage;

internal enum ShardState
{
    Stopped,
    Waiting,
    Running,
}

/// <summary>What a search has stored. All of it belongs to one moment between two steps.</summary>
internal sealed record SavedWork
{
    public Blob? Checkpoint { get; init; }

    public Blob? Proof { get; init; }

    /// <summary>Whether the proof outgrew its limit, after which none of it is kept.</summary>
    public bool ProofDropped { get; init; }

    public Blob? ClosingProof { get; init; }

    public Blob? Model { get; init; }

    /// <summary>The JSON of what an analysis has found so far.</summary>
    public Blob? Analysis { get; init; }

    /// <summary>The JSON of the answers to an incremental formula's queries so far.</summary>
    public Blob? Queries { get; init; }

    /// <summary>The text of all solutions, or of all those answers, so far.</summary>
    public Blob? Listing { get; init; }

    /// <summary>The memory that a worker must have free to go on with the search, once that is known.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>How long the database has refused the turns that came after this was saved.</summary>
    public double? RefusedSeconds { get; init; }

    public IEnumerable<Blob> Blobs() =>
        new[] { Checkpoint, Proof, ClosingProof, Model, Analysis, Queries, Listing }.OfType<Blob>();
}

/// <summary>One search of a job: the unit that waits for a turn and that a worker holds.</summary>
internal sealed class ShardRow
{
    public Guid JobId { get; init; }

    public int Index { get; init; }

    public ShardState State { get; set; }

    /// <summary>
    /// Counts the claims. A worker's write takes effect only while this is the number that it was given.
    /// </summary>
    public int Attempt { get; set; }

    /// <summary>Young shards go first; see <see cref="TurnOrder"/>.</summary>
    public bool Young { get; set; }

    public DateTime QueuedAt { get; set; }

    public DateTime DueAt { get; set; }

    /// <summary>When a worker last promised to make room for this shard, so that the others need not.</summary>
    public DateTime? CalledAt { get; set; }

    /// <summary>By the database's clock. A running shard past this time has lost its worker.</summary>
    public DateTime? LeaseUntil { get; set; }

    public string? Worker { get; set; }

    /// <summary>How many workers it has lost in quick succession.</summary>
    public int Crashes { get; set; }

    public double WorkedAtLastCrash { get; set; }

    public double WorkedSeconds { get; set; }

    public SearchProgress Progress { get; set; } = new();

    /// <summary>As of the end of its last turn. Its large parts are in <see cref="Saved"/>.</summary>
    public ShardReport Report { get; set; } = new(0);

    /// <summary>The engine version that made <see cref="Report"/>.</summary>
    public string? EngineVersion { get; set; }

    public SavedWork Saved { get; set; } = new();
}
