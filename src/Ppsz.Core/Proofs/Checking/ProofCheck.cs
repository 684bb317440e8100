namespace Ppsz.Core.Proofs.Checking;

/// <summary>What <see cref="ProofChecker"/> found.</summary>
public sealed record ProofCheck
{
    /// <summary>Whether the proof shows that the formula is unsatisfiable.</summary>
    public bool IsVerified => Failure is null;

    /// <summary>Why it does not, as a sentence that names the place.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether the failure is one of reading: a damaged archive, or bytes that are no step.</summary>
    public bool IsUnreadable { get; init; }

    /// <summary>The line at fault, or in a binary proof the step, counted from 1.</summary>
    public long? Line { get; init; }

    /// <summary>The number of lemmas that were accepted.</summary>
    public long Lemmas { get; init; }

    /// <summary>How many of them needed the RAT rule, because they do not follow by unit propagation.</summary>
    public long RatLemmas { get; init; }

    /// <summary>How many of them needed the witness of a DSR step.</summary>
    public long SubstitutionLemmas { get; init; }

    /// <summary>The number of deletions of a clause that was not there. They are harmless, and skipped.</summary>
    public long UnmatchedDeletions { get; init; }
}
