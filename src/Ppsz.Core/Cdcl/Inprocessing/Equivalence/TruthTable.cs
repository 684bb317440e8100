namespace Ppsz.Core.Cdcl;

/// <summary>
/// A function of up to six inputs as a 64-bit word: bit r is its value when each input i has the value of bit i of r.
/// </summary>
internal static class TruthTable
{
    public const int MostInputs = 6;

    private static ReadOnlySpan<ulong> Columns =>
    [
        0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
        0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
    ];

    /// <summary>The function that says whether an input has this value.</summary>
    public static ulong Of(int input, bool value) => value ? Columns[input] : ~Columns[input];

    public static bool DependsOn(ulong table, int input) =>
        (table & Columns[input]) >> (1 << input) != (table & ~Columns[input]);
}
