using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// Proves equations by repeating, in <see cref="XorTrees"/>, just the sums that led to them. It first rehearses without
/// a log. So a proof that would be too large leaves no line behind, and any other deletes each clause after its last
/// use, which matters because drat-trim visits all live clauses for each definition.
/// </summary>
internal sealed class XorProof(XorSums sums, int[] keys, ProofLog log, Effort effort)
{
    /// <summary>Trees in which the claims' literals stand in the proof. Null if that would take too much.</summary>
    public XorTrees? Trees { get; private set; }

    public IEnumerable<Pause> Run(List<Xor> claims, long mostLemmas)
    {
        var (steps, facts) = (new List<int>(), new (int Set, bool IsOdd)[sums.Count]);
        foreach (var pause in Order(claims, steps))
        {
            yield return pause;
        }

        ILookup<int, int>? unneeded = null;
        foreach (var output in new[] { null, log })
        {
            var trees = Trees = new XorTrees(keys, output, effort);
            for (; trees.Step < steps.Count; trees.Step++)
            {
                facts[steps[trees.Step]] = Prove(steps[trees.Step], trees, facts);
                if (trees.Lemmas > mostLemmas || trees.VariableCount - keys.Length > log.MostNewVariables)
                {
                    Trees = null;
                    yield break;
                }

                foreach (var number in unneeded?[trees.Step] ?? [])
                {
                    trees.Delete(number);
                }

                if (effort.Spend(10))
                {
                    yield return default;
                }
            }

            // This last use keeps the definitions that the claims rest on.
            claims.FindAll(claim => claim.Length > 0).ForEach(claim => trees.LiteralOf(claim));
            unneeded ??= trees.ByLastUse();
        }
    }

    /// <summary>Lists the equations behind the claims, depth first, so that few wait for their use at a time.</summary>
    private IEnumerable<Pause> Order(List<Xor> claims, List<int> steps)
    {
        var isListed = new bool[sums.Count];
        var waiting = new Stack<int>(claims.Select(claim => claim.Number));
        while (waiting.TryPeek(out var number))
        {
            if (number >= sums.Given.Count && sums.PartsOf(number) is var (first, second)
                && !(isListed[first] && isListed[second]))
            {
                waiting.Push(isListed[first] ? second : first);
            }
            else if (!isListed[waiting.Pop()])
            {
                isListed[number] = true;
                steps.Add(number);
            }

            if (effort.Spend(5))
            {
                yield return default;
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
