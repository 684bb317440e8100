using Ppsz.Core.Cdcl;

namespace Ppsz.Core.Structure;

/// <summary>
/// Looks for constraints of a <see cref="ConstraintCover"/> that add up to a contradiction. A variable whose literals
/// are in two constraints is a token that one of them must take, and each takes at most its bound. Tokens are placed
/// along augmenting paths, as in a bipartite matching. If one finds no place, the constraints that its search has
/// reached have more tokens among them than room (Hall's theorem). A search reads each token at most twice.
/// </summary>
internal sealed class TokenFlow(ConstraintCover cover, Effort effort)
{
    // For each token that a constraint holds, the other constraint that could take it.
    private readonly List<int>[] held = [.. cover.Chosen.Select(_ => new List<int>())];

    // The constraints that the search has reached, and from which each would get a token.
    private readonly List<int> reached = [];
    private readonly int?[] givers = new int?[cover.Chosen.Count];

    /// <summary>The places of the contradicting constraints, each cut down to the tokens among them.</summary>
    public List<(int Place, AtMost Constraint)> Overfull { get; } = [];

    public IEnumerable<Pause> Run(long deadline)
    {
        var tokens = cover.Chosen.Index().SelectMany(
            own => own.Item.Literals.Select(literal => (One: own.Index, Other: cover.OwnerOf(~literal))));
        foreach (var (one, other) in tokens.TakeWhile(_ => effort.Ticks < deadline))
        {
            if (other > one && !Place(one, other))
            {
                Collect();
                yield break;
            }

            if (effort.Spend(20))
            {
                yield return default;
            }
        }
    }

    private int Room(int place) => cover.Chosen[place].Bound - held[place].Count;

    private bool Place(int one, int other)
    {
        reached.ForEach(place => givers[place] = null);
        reached.Clear();
        reached.AddRange(Room(one) > Room(other) ? [one, other] : [other, one]);
        (givers[one], givers[other]) = (-1, -1);
        for (var next = 0; next < reached.Count; next++)
        {
            var taker = reached[next];
            if (Room(taker) > 0)
            {
                for (; givers[taker] is int giver and >= 0; taker = giver)
                {
                    held[giver].Remove(taker);
                    held[taker].Add(giver);
                }

                held[taker].Add(one + other - taker);
                return true;
            }

            effort.Ticks += 12 + (3 * held[taker].Count);
            foreach (var neighbour in held[taker])
            {
                if (givers[neighbour] is null)
                {
                    givers[neighbour] = taker;
                    reached.Add(neighbour);
                }
            }
        }

        return false;
    }

    /// <summary>Leaves out the constraints that have room for all their tokens, which keeps the excess.</summary>
    private void Collect()
    {
        AtMost CutDown(int place) => cover.Chosen[place]
            .Among(literal => cover.OwnerOf(~literal) is >= 0 and var end && givers[end] is not null);

        for (var waiting = new Stack<int>(reached); waiting.TryPop(out var place);)
        {
            effort.Ticks += 40 + (10 * cover.Chosen[place].Literals.Length);
            if (givers[place] is not null && CutDown(place) is { Need: <= 0 } idle)
            {
                givers[place] = null;
                Array.ForEach(idle.Literals, literal => waiting.Push(cover.OwnerOf(~literal)));
            }
        }

        Overfull.AddRange(reached.Where(place => givers[place] is not null).Select(place => (place, CutDown(place))));
    }
}
