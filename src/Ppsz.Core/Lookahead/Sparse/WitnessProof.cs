using System.Diagnostics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// A τ-implied literal need not follow by unit propagation, so a proof checker needs help. This splits cases on the few
/// variables of the clauses that imply the literal, its witness, and writes a lemma for each case.
/// </summary>
internal sealed class WitnessProof(PartialAssignment assignment)
{
    // The negations of the cases that are being assumed.
    private readonly List<Lit> denied = [];

    /// <summary>
    /// Adds the lemma that the path to <paramref name="leaf"/>, with the cases assumed so far, rules out
    /// <paramref name="assumed"/>. The assignment holds that path, and is the same afterwards.
    /// </summary>
    public void Refute(SearchTree tree, int leaf, ProofLog log, Lit assumed, ReadOnlySpan<int> witness)
    {
        denied.Add(~assumed);
        assignment.Push(assumed);
        var (shortest, fewest) = (-1, int.MaxValue);
        foreach (var clause in witness)
        {
            var free = assignment.FreeIn(clause);
            (shortest, fewest) = free >= 0 && free < fewest ? (clause, free) : (shortest, fewest);
        }

        Debug.Assert(shortest >= 0, "No case may satisfy all clauses of the witness.");
        if (fewest == 0)
        {
            log.Add(tree.Lemma(leaf, [.. denied]));
        }
        else
        {
            var split = assignment.FirstFreeIn(shortest);
            Refute(tree, leaf, log, split, witness);
            Refute(tree, leaf, log, ~split, witness);
            log.Add(tree.Lemma(leaf, [.. denied]));
            log.Delete(tree.Lemma(leaf, [.. denied, split]));
            log.Delete(tree.Lemma(leaf, [.. denied, ~split]));
        }

        assignment.Undo(assignment.Count - 1);
        denied.RemoveAt(denied.Count - 1);
    }
}
