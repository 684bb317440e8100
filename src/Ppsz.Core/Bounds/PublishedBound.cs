namespace Ppsz.Core.Bounds;

/// <summary>
/// A running time from the literature: <paramref name="Base"/> to the power n, but for sub-exponential factors.
/// </summary>
/// <param name="Algorithm">The algorithm, or its authors and year.</param>
/// <param name="Base">The base.</param>
/// <param name="Deterministic">Whether the algorithm makes no random choice.</param>
/// <param name="UniqueOnly">Whether the bound holds only for formulas with at most one solution.</param>
/// <param name="Computed">Whether the base is computed here, and not quoted.</param>
/// <param name="Source">Where the bound is stated.</param>
/// <param name="Note">What the base does not tell.</param>
public sealed record PublishedBound(
    string Algorithm, double Base, bool Deterministic, bool UniqueOnly,
    bool Computed, string Source, string? Note = null)
{
    private const string Critical = "Hertli, Moser and Scheder, Improving PPSZ for 3-SAT using Critical Variables";
    private const string Hertli = "Hertli, 3-SAT Faster and Simpler";
    private const string Scheder = "Scheder and Steinberger, PPSZ for General k-SAT";
    private const string Liu = "Liu's partial derandomization of PPSZ";

    /// <summary>The bounds for k-SAT that the four papers prove or cite, the largest first.</summary>
    internal static IReadOnlyList<PublishedBound> For(int k)
    {
        var (walk, ppsz) = (2 - (2.0 / k), Math.Pow(2, 1 - Exponents.Lambda(k)));
        PublishedBound[] forAnyK =
        [
            Derived("PPZ", Math.Pow(2, 1 - (1.0 / k)), $"{Scheder}, Theorem 3"),
            Derived("Schöning 1999", walk, $"{Critical}, Lemma 6"),
            Derived("Moser–Scheder 2011", walk, $"{Liu}, section 1") with { Deterministic = true },
            Derived("PPSZ", ppsz, $"{Hertli}, Theorem 7") with { UniqueOnly = k < 5 },
            Derived("Rolf 2005", ppsz, $"{Hertli}, section 4") with { Deterministic = true, UniqueOnly = true },
            Derived("Hertli 2011", ppsz, $"{Hertli}, Theorem 15"),
            Derived("Liu, Unique case", ppsz, $"{Liu}, Theorem 3") with
            {
                Deterministic = true,
                UniqueOnly = true,
                Note = "Theorem 1 extends it to any sub-exponential number of solutions.",
            },
        ];
        PublishedBound[] forThisK = k switch { 3 => ForThreeSat(ppsz), 4 => ForFourSat(), _ => [] };
        return [.. forAnyK.Concat(forThisK).OrderByDescending(bound => bound.Base)];
    }

    private static PublishedBound[] ForThreeSat(double ppsz)
    {
        const string Barely = "Below this base by a tiny constant, which the source does not state.";
        return
        [
            Quoted("PPSZ", 1.3633, $"{Hertli}, section 1"),
            Quoted("Makino–Tamaki–Yamamoto", 1.3303, $"{Hertli}, section 4") with { Deterministic = true },
            Quoted("Liu 2018", 1.328, $"{Liu}, section 1") with { Deterministic = true },
            Quoted("Iwama–Tamaki 2004", 1.32373, $"{Critical}, section 1"),
            Quoted("Rolf 2006", 1.32216, $"{Critical}, section 1"),
            Derived(
                "Hertli–Moser–Scheder",
                new PlacementBias(PlacementBias.PublishedTheta).CombinedBase(),
                $"{Critical}, Theorem 2"),
            Quoted("Iwama–Seto–Takai–Tamaki", 1.32113, $"{Critical}, section 1.1"),
            Quoted("Hertli–Moser–Scheder with Iwama–Seto–Takai–Tamaki", 1.32065, $"{Critical}, Theorem 3"),
            Derived("Hertli 2014", ppsz, $"{Scheder}, Theorem 12") with { UniqueOnly = true, Note = Barely },
            Derived("Scheder–Steinberger", ppsz, $"{Scheder}, Theorem 13") with { Note = Barely },
        ];
    }

    private static PublishedBound[] ForFourSat() =>
    [
        Quoted("Iwama–Tamaki 2004", 1.47390, $"{Critical}, abstract"),
        Quoted("Hertli–Moser–Scheder", 1.46928, $"{Critical}, Theorem 5"),
    ];

    private static PublishedBound Derived(string algorithm, double value, string source) =>
        new(algorithm, value, Deterministic: false, UniqueOnly: false, Computed: true, source);

    private static PublishedBound Quoted(string algorithm, double value, string source) =>
        Derived(algorithm, value, source) with { Computed = false };
}
