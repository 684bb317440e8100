using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// Proves equations by repeating, in <see cref="XorTrees"/>, just the sums that led to them. It rehearses without a
/// log, so that a proof that would be too large leaves no line behind.
/// </summary>
internal sealed class XorProof(XorSums sums, int[] keys, ProofLog log, Effort effort)
{
    /// <summary>Trees in which the claims' literals stand in the proof. Null if that would have taken too much.</summary>
    public XorTrees? Trees { get; private set; }

    public IEnumerable<Pause> Run(List<Xor> claims, long mostLemmas)
    {
        var isNeeded = new bool[sums.Count];
        claims.ForEach(claim => isNeeded[claim.Number] = true);
        for (var number = sums.Count - 1; number >= sums.Given.Count; number--)
        {
            isNeeded[sums.PartsOf(number).First] |= isNeeded[number];
            isNeeded[sums.PartsOf(number).Second] |= isNeeded[number];
            if (effort.Spend(2))
            {
                yield return default;
            }
        }

        var facts = new (int Set, bool IsOdd)[sums.Count];
        foreach (var output in new[] { null, log })
        {
            var trees = Trees = new XorTrees(keys, output, effort);
            for (var number = 0; number < sums.Count; number++)
            {
                facts[number] = isNeeded[number] ? Prove(number, trees, facts) : default;
                if (trees.Lemmas > mostLemmas || trees.VariableCount - keys.Length > log.MostNewVariables)
                {
                    Trees = null;
                    yield break;
                }

                if (effort.Spend(1))
                {
                    yield return default;
                }
            }
        }
    }

    private (int Set, bool IsOdd) Prove(int number, XorTrees trees, (int Set, bool IsOdd)[] facts)
    {
        if (number < sums.Given.Count)
        {
            var literal = trees.LiteralOf(sums.Given[number]);
            trees.Prove([literal], sums.Given[number].Variables.AsSpan(1));
            return (literal.Variable, literal.Value);
        }

        var (first, second) = (facts[sums.PartsOf(number).First], facts[sums.PartsOf(number).Second]);
        var (set, isOdd) = (trees.Add(first.Set, second.Set), first.IsOdd ^ second.IsOdd);
        if (set != XorTrees.None)
        {
            trees.Prove([Lit.Of(set, isOdd)], []);
        }

        return (set, isOdd);
    }
}
