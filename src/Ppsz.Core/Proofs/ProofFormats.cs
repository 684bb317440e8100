namespace Ppsz.Core.Proofs;

/// <summary>The names of the proof formats. Each has a text form and a binary one.</summary>
public static class ProofFormats
{
    /// <summary>Lemmas alone, which a checker justifies by searching with unit propagation.</summary>
    public const string Drat = "drat";

    /// <summary>Numbered lemmas with hints, which name the clauses that justify each.</summary>
    public const string Lrat = "lrat";

    /// <summary>DRAT in which a lemma may come with a renaming of the variables, as breaking symmetry needs.</summary>
    public const string Dsr = "dsr";

    /// <summary>All of them, the default first.</summary>
    public static IReadOnlyList<string> All { get; } = [Drat, Lrat, Dsr];
}
