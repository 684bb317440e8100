using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Lookahead.Sparse;

/// <summary>
/// A τ-implied literal need not follow by unit propagation, so a checker needs help: this splits cases on the few
/// variables of the clauses that imply it, and writes a lemma for each case.
/// </summary>
internal sealed class WitnessProof(PathAssignment trail)
{
    // The negations of the cases that are being assumed.
    private readonly List<Lit> denied = [];

    /// <summary>Forces a literal that the <paramref name="witness"/> clauses imply under the trail.</summary>
    public void Force(SearchTree tree, Lit literal, ReadOnlySpan<int> witness)
    {
        if (tree.Log is { } log)
        {
            // A proof must not change the ticks.
            var visits = trail.Visits;
            Refute(tree, log, ~literal, witness);
            trail.Visits = visits;
            trail.Force(literal);
            log.Delete(tree.Lemma(trail.Leaf, literal));
        }
        else
        {
            trail.Force(literal);
        }
    }

    /// <summary>Adds the lemma that rules out <paramref name="assumed"/> together with the cases before it.</summary>
    private void Refute(SearchTree tree, ProofLog log, Lit assumed, ReadOnlySpan<int> witness)
    {
        denied.Add(~assumed);
        (trail.Values[assumed.Code], trail.Values[assumed.Code ^ 1]) = (1, -1);
        var (shortest, fewest) = (-1, int.MaxValue);
        foreach (var clause in witness)
        {
            var free = trail.FreeIn(clause);
            (shortest, fewest) = free >= 0 && free < fewest ? (clause, free) : (shortest, fewest);
        }

        if (fewest == 0)
        {
            log.Add(tree.Lemma(trail.Leaf, [.. denied]));
        }
        else
        {
            var split = trail.FirstFreeIn(shortest);
            Refute(tree, log, split, witness);
            Refute(tree, log, ~split, witness);
            log.Add(tree.Lemma(trail.Leaf, [.. denied]));
            log.Delete(tree.Lemma(trail.Leaf, [.. denied, split]));
            log.Delete(tree.Lemma(trail.Leaf, [.. denied, ~split]));
        }

        trail.Values[assumed.Code] = trail.Values[assumed.Code ^ 1] = 0;
        denied.RemoveAt(denied.Count - 1);
    }
}
