namespace Ppsz.Core.Structure;

/// <summary>An equation modulo 2: an odd, or an even, number of its variables are true.</summary>
/// <param name="Number">Its number among the <see cref="XorSums"/>, which know where it comes from.</param>
/// <param name="Variables">In ascending order.</param>
/// <param name="IsOdd">The right-hand side.</param>
internal readonly record struct Xor(int Number, int[] Variables, bool IsOdd)
{
    public int Length => Variables.Length;

    /// <summary>Whether it is a sum of the formula's equivalences alone, which learners find anyway.</summary>
    public bool IsObvious { get; init; }
}
