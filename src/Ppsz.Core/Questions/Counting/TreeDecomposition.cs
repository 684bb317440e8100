using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Questions;

/// <summary>
/// A tree decomposition of the graph that joins the variables of each clause, by the minimum-degree heuristic: take out
/// the variable with the fewest neighbours, join those to each other, and repeat. The variable and its neighbours are a
/// bag, which costs the square of its size. What is left when the budget ends is one last bag. It only guides the
/// branching, so a poor one costs time and never changes a count.
/// </summary>
/// <param name="clauses">The formula.</param>
/// <param name="isProjected">These variables go last, because the search must branch on them first.</param>
/// <param name="clock">Takes the ticks, and says when to pause.</param>
internal sealed class TreeDecomposition(ClauseSet clauses, bool[] isProjected, ClauseDatabase clock)
{
    public const int NoParent = -1;

    // The variables of a wider clause are joined in a path, since all pairs would be too many.
    private const int WidestClique = 200;

    // Joining more would be too long a step, and no search gets through such a bag by its order alone.
    private const int MostNeighbours = 500;
    private const int SpareEdges = 1 << 20;
    private const int NoBag = int.MaxValue;

    private readonly int edgeCost = 10 + (4 * CacheWeight.Of(clauses.LiteralCount));
    private readonly HashSet<long> edges = [];
    private readonly PooledLists neighbours = new();
    private readonly PriorityQueue<int, long> queue = new();
    private readonly int[] degrees = new int[clauses.VariableCount];
    private readonly int[] ownBags = new int[clauses.VariableCount];
    private readonly List<int> members = [];
    private readonly List<int> starts = [0];

    public int BagCount => starts.Count - 1;

    /// <summary>The size of the largest bag.</summary>
    public int Width { get; private set; }

    public ReadOnlySpan<int> this[int bag] => CollectionsMarshal.AsSpan(members)[starts[bag]..starts[bag + 1]];

    /// <summary>The last bag that has the variable.</summary>
    public int OwnBagOf(int variable) => ownBags[variable];

    /// <summary>A later bag, or <see cref="NoParent"/>.</summary>
    public int ParentOf(int bag)
    {
        var parent = NoBag;
        foreach (var member in this[bag])
        {
            parent = ownBags[member] == bag ? parent : Math.Min(parent, ownBags[member]);
        }

        return parent == NoBag ? NoParent : parent;
    }

    public IEnumerable<Pause> Run(long limit) => JoinClauses(limit).Concat(TakeOutAll(limit));

    private bool MayGoOn(long limit) => clock.Ticks < limit && edges.Count < (2L * clauses.LiteralCount) + SpareEdges;

    private IEnumerable<Pause> JoinClauses(long limit)
    {
        neighbours.Grow(clauses.VariableCount);
        Array.Fill(ownBags, NoBag);
        for (var clause = 0; clause < clauses.ClauseCount && MayGoOn(limit); clause++)
        {
            JoinVariables(clauses[clause]);
            if (clock.MustPause)
            {
                yield return default;
            }
        }
    }

    private IEnumerable<Pause> TakeOutAll(long limit)
    {
        for (var variable = 0; variable < clauses.VariableCount; variable++)
        {
            Enqueue(variable);
            if (clock.MustPause)
            {
                yield return default;
            }
        }

        while (MayGoOn(limit) && queue.TryDequeue(out var variable, out var priority))
        {
            clock.Ticks += 2 * edgeCost;
            if (ownBags[variable] == NoBag && priority == PriorityOf(variable))
            {
                if (degrees[variable] > MostNeighbours)
                {
                    break;
                }

                TakeOut(variable);
            }

            if (clock.MustPause)
            {
                yield return default;
            }
        }

        for (var variable = 0; variable < clauses.VariableCount; variable++)
        {
            if (ownBags[variable] == NoBag)
            {
                ownBags[variable] = BagCount;
                members.Add(variable);
            }
        }

        CloseBag();
    }

    private void JoinVariables(ReadOnlySpan<Lit> clause)
    {
        for (var second = 1; second < clause.Length; second++)
        {
            for (var first = clause.Length > WidestClique ? second - 1 : 0; first < second; first++)
            {
                Join(clause[first].Variable, clause[second].Variable);
            }
        }
    }

    private void Join(int first, int second)
    {
        clock.Ticks += edgeCost;

        if (edges.Add(EdgeOf(first, second)))
        {
            clock.Ticks += edgeCost;
            neighbours.Append(first, 1)[0] = second;
            neighbours.Append(second, 1)[0] = first;
            degrees[first]++;
            degrees[second]++;
        }
    }

    // The odd factor keeps the keys distinct and spreads their hash codes, which are the two halves combined.
    private static long EdgeOf(int first, int second) =>
        (((long)Math.Min(first, second) << 32) | (uint)Math.Max(first, second)) * 0x2545F4914F6CDD1D;

    private void TakeOut(int variable)
    {
        var (bag, joined) = (BagCount, 0);
        ownBags[variable] = bag;
        clock.Ticks += 2 * neighbours[variable].Length;
        members.Add(variable);
        foreach (var neighbour in neighbours[variable])
        {
            if (ownBags[neighbour] == NoBag)
            {
                members.Add(neighbour);
                degrees[neighbour]--;
            }
            else if (ownBags[neighbour] == bag - 1)
            {
                joined = this[bag - 1].Length - 2;
            }
        }

        CloseBag();

        // Neighbours that were all in the bag before are joined already. This makes a clique quadratic, not cubic.
        var others = this[bag][1..];
        for (var second = 0; second < others.Length; second++)
        {
            for (var first = 0; first < second && joined != others.Length; first++)
            {
                Join(others[first], others[second]);
            }
        }

        foreach (var other in others)
        {
            Enqueue(other);
        }
    }

    private void CloseBag()
    {
        Width = Math.Max(Width, members.Count - starts[^1]);
        starts.Add(members.Count);
    }

    private void Enqueue(int variable)
    {
        clock.Ticks += edgeCost;
        queue.Enqueue(variable, PriorityOf(variable));
    }

    private long PriorityOf(int variable) =>
        (isProjected[variable] ? 1L << 62 : 0) | ((long)degrees[variable] << 31) | (uint)variable;
}
