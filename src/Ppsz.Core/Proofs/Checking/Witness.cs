namespace Ppsz.Core.Proofs.Checking;

/// <summary>
/// What follows the lemma in a DSR step. The lemma's first literal, the pivot, comes again to start the literals that
/// the witness makes true, and a third time to start pairs of a literal and the one that replaces it.
/// </summary>
/// <param name="Pairs">DIMACS literals with their images, or with null for true. A later pair overrides.</param>
internal sealed record Witness(List<(int From, int? To)> Pairs)
{
    /// <summary>Removes it from the end of a step's literals. Null for a step that has none.</summary>
    /// <param name="literals">The whole step.</param>
    /// <param name="isSure">Whether this is DSR. DRAT may repeat a literal too, so otherwise it takes a pair.</param>
    /// <exception cref="MalformedProofException">A pair is incomplete.</exception>
    public static Witness? TakeFrom(List<int> literals, bool isSure)
    {
        var second = literals is [] ? -1 : literals.IndexOf(literals[0], 1);
        if (second < 0)
        {
            return null;
        }

        var third = literals.IndexOf(literals[0], second + 1) is >= 0 and var place ? place : literals.Count;
        var pairs = literals.Skip(third + 1).Chunk(2).ToList();
        if (!isSure && pairs is not [.., [_, _]])
        {
            return null;
        }

        if (pairs is [.., [_]])
        {
            throw new MalformedProofException("The witness ends with a literal that has no image.");
        }

        var madeTrue = literals[second..third].Select(literal => (literal, (int?)null));
        literals.RemoveRange(second, literals.Count - second);
        return new Witness([.. madeTrue, .. pairs.Select(pair => (pair[0], (int?)pair[1]))]);
    }
}
