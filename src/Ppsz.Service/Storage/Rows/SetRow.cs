namespace Ppsz.Service.Storage;

/// <summary>A file of a set that made no job.</summary>
/// <param name="Name">The file's name, or its path in the archive.</param>
/// <param name="Status">The status that `POST /jobs` would have given for it.</param>
/// <param name="Detail">The cause, with the line and the column if it has a place.</param>
/// <param name="Setting">The service's limit that it hit, such as `MaxVariables`.</param>
internal sealed record RefusedFile(string Name, int Status, string Detail, string? Setting = null);

/// <summary>The record of a set. <see cref="SetOutcomes"/> has its table, and it goes with its last job.</summary>
internal sealed class SetRow
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    /// <summary>The order of submission, for listing.</summary>
    public long Number { get; init; }

    public required string Owner { get; init; }

    public string? Name { get; init; }

    public string? IdempotencyKey { get; init; }

    public string? Fingerprint { get; init; }

    public required IReadOnlyList<string> Algorithms { get; init; }

    /// <summary>That of each job as it was submitted.</summary>
    public double TimeLimit { get; init; }

    public required IReadOnlyList<RefusedFile> Refused { get; init; }

    public bool IsCancelled { get; set; }

    public DateTime CreatedAt { get; init; } = Clock.Now;
}
