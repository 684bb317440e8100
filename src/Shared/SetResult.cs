using Ppsz.Core.Search;

namespace Ppsz.Shared;

/// <summary>One row of a set's table: one file under one algorithm.</summary>
internal sealed record SetResult
{
    internal const string Resumed = "resumed";
    internal const string Deleted = "deleted";

    /// <summary>The file's number in the set, from 0. Two files may have one name.</summary>
    public required int File { get; init; }

    /// <summary>The file's name, or its path in the archive.</summary>
    public required string Name { get; init; }

    /// <summary>The algorithm.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The job's state.</summary>
    public required string State { get; init; }

    public Verdict? Verdict { get; init; }

    /// <summary>Why the verdict is unknown.</summary>
    public string? Reason { get; init; }

    /// <summary>The seconds of work so far, loading included.</summary>
    public required double Seconds { get; init; }

    /// <summary>The ticks of work so far.</summary>
    public required long Ticks { get; init; }

    /// <summary>The formula's variables.</summary>
    public required int Variables { get; init; }

    /// <summary>The formula's clauses.</summary>
    public required int Clauses { get; init; }

    /// <summary>The job's id, unless it has been deleted.</summary>
    public Guid? JobId { get; init; }

    /// <summary>Why the job failed.</summary>
    public string? Error { get; init; }

    /// <summary>
    /// `resumed` if the job was later given other limits, or `deleted`. The row stays as it was before that.
    /// </summary>
    public string? Change { get; init; }

    /// <summary>The literals that the verdict assumes, if any.</summary>
    public IReadOnlyList<int>? Assumptions { get; init; }

    internal bool IsFinished => State is "completed" or "cancelled" or "failed";
}
