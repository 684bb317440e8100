namespace Ppsz.Core.Dimacs;

/// <summary>The limits and the strictness of <see cref="DimacsReader"/>.</summary>
public sealed record DimacsOptions
{
    /// <summary>The most bytes that the input may have after decompression; 256 MiB by default.</summary>
    public long MaxBytes { get; init; } = 256L << 20;

    /// <summary>The highest variable that a header or a clause may name; 5,000,000 by default.</summary>
    public int MaxVariables { get; init; } = 5_000_000;

    /// <summary>Whether a formula with fewer clauses than its header declares is read, with a warning.</summary>
    public bool Lenient { get; init; }

    /// <summary>
    /// Whether to collect <see cref="DimacsFile.Names"/>, which can take more memory than the clauses.
    /// </summary>
    public bool ReadsNames { get; init; }
}
