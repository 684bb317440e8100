using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Finds at-most-one constraints as cliques of literals that exclude each other by binary clauses, directly or through
/// the helper variables of a ladder, a commander, a product or a binary code (Biere, Le Berre, Lonca and Manthey, SAT
/// 2014). A clique costs one propagation from each literal that its first one excludes.
/// </summary>
/// <param name="propagator">Over the formula.</param>
/// <param name="isWanted">Tells the literals that some constraint needs from the helpers.</param>
/// <param name="effort">Takes the ticks.</param>
internal sealed class CliqueFinder(PlainPropagator propagator, Predicate<Lit> isWanted, Effort effort)
{
    private const int MostCandidates = 1 << 10;
    private const int MostTicks = 1 << 23;
    private const int MostCached = 1 << 22;

    private readonly Dictionary<Lit, Lit[]> cache = [];

    // For a candidate, one more than the preferred candidates that exclude it. For other literals 0.
    private readonly int[] scores = new int[2 * propagator.Formula.VariableCount];
    private readonly bool?[] wanted = new bool?[2 * propagator.Formula.VariableCount];
    private int cached;

    /// <summary>
    /// Grows a clique greedily from <paramref name="first"/>. The literals that are allowed but not preferred only join
    /// at the end, and only if a preferred one has.
    /// </summary>
    public AtMost Find(Lit first, Predicate<Lit> isAllowed, Predicate<Lit> isPreferred)
    {
        List<Lit> clique = [first];
        var deadline = effort.Ticks + MostTicks;
        var allowed = Array.FindAll(Excluded(first), isAllowed);
        var candidates = allowed.Take(Array.Exists(allowed, isPreferred) ? MostCandidates : 0)
            .TakeWhile(_ => effort.Ticks < deadline).Where(literal => Excluded(literal).Length > 0).ToList();
        candidates.ForEach(literal => scores[literal.Code] = 1);
        candidates.FindAll(isPreferred).ForEach(literal => Score(literal, 1));
        while (candidates.Count > 0)
        {
            effort.Ticks += 25 * candidates.Count;
            var best = candidates.MaxBy(literal => scores[literal.Code] + (isPreferred(literal) ? MostCandidates : 0));
            clique.Add(best);
            var kept = Excluded(best).ToHashSet();
            var dropped = candidates.FindAll(literal => !kept.Contains(literal));
            candidates.RemoveAll(literal => !kept.Contains(literal));
            dropped.ForEach(literal => scores[literal.Code] = 0);
            dropped.FindAll(isPreferred).ForEach(literal => Score(literal, -1));
        }

        return new AtMost([.. clique], 1, null);
    }

    private void Score(Lit candidate, int change)
    {
        foreach (var literal in Excluded(candidate))
        {
            ref var score = ref scores[literal.Code];
            score = score == 0 ? 0 : Math.Max(1, score + change);
        }
    }

    /// <summary>What the literal makes false, nearest first, without the helpers.</summary>
    private Lit[] Excluded(Lit literal)
    {
        if (!cache.TryGetValue(literal, out var excluded))
        {
            if (cached > MostCached)
            {
                cache.Clear();
                cached = 0;
            }

            propagator.Probe(literal);
            excluded = [.. propagator.Trail[1..].ToArray().Select(implied => ~implied).Where(IsWanted)];
            cached += 20 + excluded.Length;
            effort.Ticks += 200 + (8 * propagator.Trail.Length);
            propagator.Reset();
            cache[literal] = excluded;
        }

        effort.Ticks += 10 + (2 * excluded.Length);
        return excluded;
    }

    private bool IsWanted(Lit literal) => wanted[literal.Code] ??= isWanted(literal);
}
