using Ppsz.Core.Cdcl;

namespace Ppsz.Core.Questions;

/// <summary>
/// Turns a tree decomposition into priorities for branching (Korhonen and Järvisalo, 2021). The variables of the
/// central bag come first, since the formula falls apart once they have values, and the others follow by their
/// distance from it. A part that is long and thin is cut at its own centre again: working along it would scan the rest
/// of it at every step. This costs a pass over the tree for each level of cuts.
/// </summary>
/// <param name="tree">The decomposition, which must be complete when this runs.</param>
/// <param name="isProjected">The centre is where these variables are in balance.</param>
/// <param name="clock">Takes the ticks, and says when to pause.</param>
internal sealed class BranchingOrder(TreeDecomposition tree, bool[] isProjected, ClauseDatabase clock)
{
    // So much that open clauses and conflicts mostly choose only among the variables of one bag.
    private const double PriorityPerRank = 1000;
    private const int Unranked = int.MaxValue;

    private readonly PooledLists adjacent = new();

    // The bags of the present part, nearest first.
    private readonly List<Visit> visits = [];
    private readonly Queue<(int Entry, int Rank)> parts = [];
    private int[] weights = [];
    private int[] ranks = [];
    private int[] loads = [];

    /// <summary>For each variable, what is added to its score.</summary>
    public double[] Priorities { get; } = new double[isProjected.Length];

    public IEnumerable<Pause> Run()
    {
        (weights, ranks, loads) = (new int[tree.BagCount], new int[tree.BagCount], new int[tree.BagCount]);
        Array.Fill(ranks, Unranked);
        adjacent.Grow(tree.BagCount);
        for (var variable = 0; variable < isProjected.Length; variable++)
        {
            weights[tree.OwnBagOf(variable)] += isProjected[variable] ? 1 : 0;
        }

        for (var bag = 0; bag < tree.BagCount; bag++)
        {
            Link(bag);
            if (clock.MustPause)
            {
                yield return default;
            }
        }

        while (parts.TryDequeue(out var part))
        {
            Rank(part.Entry, part.Rank);
            if (clock.MustPause)
            {
                yield return default;
            }
        }

        SetPriorities();
    }

    private void Link(int bag)
    {
        clock.Ticks += 20 + (4 * tree[bag].Length);
        if (tree.ParentOf(bag) is not TreeDecomposition.NoParent and var parent)
        {
            adjacent.Append(bag, 1)[0] = parent;
            adjacent.Append(parent, 1)[0] = bag;
        }
        else
        {
            parts.Enqueue((bag, 0));
        }
    }

    /// <summary>Ranks all bags of a part, or only its centre, which leaves new parts.</summary>
    private void Rank(int entry, int rank)
    {
        Explore(entry);
        var centre = Centre();

        // A cut multiplies the work beside it by up to the number of assignments of its bag.
        if (rank > 0 && visits[^1].Distance <= 8L << Math.Min(tree[centre].Length, 30))
        {
            foreach (var visit in visits)
            {
                ranks[visit.Bag] = rank + visit.Distance;
            }

            return;
        }

        ranks[centre] = rank;
        foreach (var next in adjacent[centre])
        {
            if (ranks[next] == Unranked)
            {
                parts.Enqueue((next, rank + 1));
            }
        }
    }

    private void Explore(int entry)
    {
        visits.Clear();
        visits.Add(new Visit(entry, entry, 0));
        for (var place = 0; place < visits.Count; place++)
        {
            var (bag, from, distance) = visits[place];
            clock.Ticks += 12 + (2 * adjacent[bag].Length);
            loads[bag] = weights[bag];
            foreach (var next in adjacent[bag])
            {
                if (next != from && ranks[next] == Unranked)
                {
                    // A bag that only adds a variable to its parent makes one larger bag with it.
                    var isExtension = next < bag && tree[next].Length == tree[bag].Length + 1;
                    visits.Add(new Visit(next, bag, distance + (isExtension ? 0 : 1)));
                }
            }
        }
    }

    /// <summary>The farthest bag that has more than half of the part's weight in and beyond it.</summary>
    private int Centre()
    {
        var total = visits.Sum(visit => weights[visit.Bag]);
        for (var place = visits.Count - 1; place > 0; place--)
        {
            var (bag, from, _) = visits[place];
            if (2L * loads[bag] > total)
            {
                return bag;
            }

            loads[from] += loads[bag];
        }

        // Without any weight the order does not matter, but halving keeps the cuts few.
        return visits[total == 0 ? visits.Count / 2 : 0].Bag;
    }

    private void SetPriorities()
    {
        Array.Fill(Priorities, double.MinValue);
        for (var bag = 0; bag < tree.BagCount; bag++)
        {
            clock.Ticks += 4 + (2 * tree[bag].Length);
            foreach (var variable in tree[bag])
            {
                Priorities[variable] = Math.Max(Priorities[variable], -PriorityPerRank * ranks[bag]);
            }
        }
    }

    private readonly record struct Visit(int Bag, int From, int Distance);
}
