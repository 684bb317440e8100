using Ppsz.Core.Formulas;

namespace Ppsz.Core.Tests.Lookahead;

/// <summary>Unit propagation as plainly as it can be written, for the kernels to be compared with.</summary>
internal static class ScalarTwin
{
    /// <summary>All literals that follow from the given ones, or null at a conflict.</summary>
    public static HashSet<Lit>? Propagate(ClauseSet clauses, IEnumerable<Lit> given)
    {
        var known = given.ToHashSet();
        for (var count = -1; count != known.Count;)
        {
            count = known.Count;
            for (var clause = 0; clause < clauses.ClauseCount; clause++)
            {
                var open = clauses[clause].ToArray().Where(literal => !known.Contains(~literal)).ToList();
                if (open.Count == 0)
                {
                    return null;
                }

                if (open.Count == 1)
                {
                    known.Add(open[0]);
                }
            }
        }

        return known.Any(literal => known.Contains(~literal)) ? null : known;
    }

    /// <summary>
    /// Mostly short clauses and some of every width up to 12, so that propagation gets far without always failing.
    /// </summary>
    public static ClauseSet MixedWidths(int seed)
    {
        var random = SplitMix.For(seed, 2);
        var variables = 13 + random.Below(12);
        var clauses = Enumerable.Range(0, 2 * variables).Select(clause =>
        {
            var width = random.Below(60) == 0 ? 1 : 2 + random.Below(random.NextBool() ? 2 : 11);
            return Support.SmallFormulas.Uniform((seed * 100) + clause, variables, 1, width)[0].ToArray();
        });
        return ClauseSet.From(Formula.FromClauses(clauses));
    }
}
