using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Numbers every choice of i variables and every assignment of them, so that a waiting instance needs two counters.
/// Choice 0 is the i most biased variables, and assignment 0 gives them the values that their clauses favour. Later
/// choices take in less biased variables, and later assignments flip some of the values.
/// </summary>
internal sealed class PartialAssignments
{
    private readonly Lit[] favoured;

    public PartialAssignments(ClauseSet clauses, CancellationToken cancellation)
    {
        var weights = VariableRanking.LiteralWeights(clauses, cancellation);
        favoured = Array.ConvertAll(
            VariableRanking.ByMerit(weights, (positive, negative) => Math.Abs(positive - negative)),
            variable => Lit.Of(variable, weights[2 * variable] > weights[(2 * variable) + 1]));
    }

    /// <summary>
    /// Writes an assignment of as many variables as <paramref name="literals"/> has room for. Bit b of its number flips
    /// the b-th literal from the end. Returns false if there is no choice of that number.
    /// </summary>
    public bool Write(long choice, long assignment, Span<Lit> literals)
    {
        // The combinatorial number system: choice = Σ C(place_k, k) for places that fall as k does.
        var rest = (UInt128)choice;
        for (var k = literals.Length; k > 0; k--)
        {
            var (place, binomial) = (k - 1, UInt128.Zero);
            for (UInt128 next = 1; next <= rest && place < favoured.Length;)
            {
                (place, binomial) = (place + 1, next);
                next = next * (uint)(place + 1) / (uint)(place + 1 - k);
            }

            if (place == favoured.Length)
            {
                return false;
            }

            rest -= binomial;
            var bit = literals.Length - k;
            var isFlipped = bit < Instance.CountedBits && ((assignment >> bit) & 1) != 0;
            literals[k - 1] = isFlipped ? ~favoured[place] : favoured[place];
        }

        return rest == 0;
    }
}
