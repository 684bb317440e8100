using Ppsz.Core.Search;
using Ppsz.Service.Http;
using Ppsz.Service.Storage;

namespace Ppsz.Service.Jobs;

/// <summary>A formula, how to solve it, and how far that has come.</summary>
internal sealed record Job
{
    /// <summary>The job's id.</summary>
    public required Guid Id { get; init; }

    /// <summary>The `name` option, or else the name of the uploaded file.</summary>
    public string? Name { get; init; }

    /// <summary>What is asked, which decides what the result holds.</summary>
    public required string Kind { get; init; }

    public required JobState State { get; init; }

    /// <summary>The id of the set that it belongs to.</summary>
    public Guid? Set { get; init; }

    /// <summary>Faults in the file that the reader tolerated.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public required FormulaFacts Formula { get; init; }

    public required SolveOptions Options { get; init; }

    /// <summary>The `priority` option.</summary>
    public required int Priority { get; init; }

    /// <summary>The `callback` option.</summary>
    public string? Callback { get; init; }

    /// <summary>The `cancelUnwatched` option.</summary>
    public double? CancelUnwatched { get; init; }

    public required SearchProgress Progress { get; init; }

    public SolveResult? Result { get; init; }

    public ProofFacts? Proof { get; init; }

    /// <summary>Why the job failed.</summary>
    public string? Error { get; init; }

    /// <summary>Whether `resume` can continue it: it is paused, or has stopped at a limit.</summary>
    public required bool Resumable { get; init; }

    /// <summary>The seconds of work that count against `timeLimit`, summed over the shards.</summary>
    public required double WorkedSeconds { get; init; }

    /// <summary>When it was accepted.</summary>
    public required DateTime CreatedAt { get; init; }

    /// <summary>When a worker first took it.</summary>
    public DateTime? StartedAt { get; init; }

    /// <summary>When it completed, failed or was cancelled.</summary>
    public DateTime? FinishedAt { get; init; }

    /// <summary>
    /// In a `progress` event or a callback: the fields that were left out for their size, such as `result.model`.
    /// </summary>
    public IReadOnlyList<string>? Omitted { get; init; }
}

/// <summary>The data of a `deleted` event.</summary>
/// <param name="Id">The id that the job had.</param>
internal sealed record DeletedJob(Guid Id);

/// <summary>What became of the proof, for a finished job that asked for one.</summary>
/// <param name="Available">Whether `GET /jobs/{id}/proof` has it.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Reason">Why there is none.</param>
internal sealed record ProofFacts(bool Available, long? Bytes = null, string? Reason = null);

/// <summary>Some jobs, newest first, without their models, analysis reports and instance samples.</summary>
/// <param name="Items">The jobs.</param>
/// <param name="NextCursor">The `cursor` of the next page, if there is one.</param>
internal sealed record JobPage(IReadOnlyList<Job> Items, string? NextCursor);

/// <summary>What became of each file of a batch.</summary>
/// <param name="Items">One for each file, in the order in which they were sent.</param>
internal sealed record Batch(IReadOnlyList<BatchItem> Items);

/// <summary>Either a job or the reason why there is none.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Status">The status that `POST /jobs` would have given for this file.</param>
/// <param name="Job">The job, if the file was accepted.</param>
/// <param name="Problem">The refusal, if it was not.</param>
internal sealed record BatchItem(string? Name, int Status, Job? Job = null, Problem? Problem = null);
