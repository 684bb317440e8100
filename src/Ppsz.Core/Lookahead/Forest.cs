using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Lookahead;

/// <summary>The open subtree below some fixed decisions.</summary>
internal sealed class Part
{
    public SearchTree Tree { get; set; } = new();

    /// <summary>The negations of the fixed decisions: the clause that closing this part proves.</summary>
    public List<Lit> Clause { get; } = [];

    /// <summary>Whether another shard searches it. Its tree is then empty.</summary>
    public bool IsForeign { get; set; }
}

/// <summary>
/// The lead's one tree, cut into parts that threads and shards search apart. The parts stand in depth-first order, and
/// all that lies between them is closed.
/// </summary>
internal sealed class Forest
{
    private readonly List<Part> parts = [];

    [NotSaved]
    private readonly Stack<Part> spare = [];

    // The share of the whole tree that was this shard's when the parts were dealt.
    private double ownShare = 1;

    public Forest()
    {
        parts.Add(new Part());
        parts[0].Tree.Begin([], SearchTree.NoCutoff);
    }

    public IReadOnlyList<Part> Parts => parts;

    /// <summary>The number of parts that are not foreign.</summary>
    public int OwnCount { get; private set; } = 1;

    public bool IsClosed => parts.Count == 0;

    /// <summary>An estimate of the closed share of this shard's parts.</summary>
    public double Explored => ownShare > 0 ? Math.Clamp(1 - (OpenShare() / ownShare), 0, 1) : 1;

    /// <summary>
    /// Splits the largest parts until there are so many of our own, or until none can be split that has fewer fixed
    /// decisions than <paramref name="depth"/>.
    /// </summary>
    public void SplitUpTo(int count, int depth = int.MaxValue)
    {
        while (OwnCount < count && Largest() is >= 0 and var place && parts[place].Tree.Floor < depth)
        {
            var (first, second) = (parts[place], spare.TryPop(out var reused) ? reused : new Part());
            first.Tree.SplitInto(second.Tree);
            parts.Insert(place + 1, second);
            OwnCount++;
            foreach (var part in (ReadOnlySpan<Part>)[first, second])
            {
                part.Clause.Clear();
                part.Clause.AddRange(part.Tree.Lemma(part.Tree.Leaves[0])[..part.Tree.Floor]);
            }
        }
    }

    /// <summary>
    /// Removes a part whose clause is in the proof, and closes each fork above it that has no other part below.
    /// </summary>
    public void Close(Part part, ProofLog? log)
    {
        Debug.Assert(part is { IsForeign: false, Tree.IsCut: false });
        var place = parts.IndexOf(part);
        Close(parts, place, log);
        OwnCount--;
        spare.Push(part);
    }

    /// <summary>
    /// Deals the parts to the shards, one of every <paramref name="shards"/> neighbouring parts to each, and marks
    /// those of the others as foreign. All shards draw the same random numbers, so each part gets exactly one owner.
    /// </summary>
    /// <returns>A hash of all parts.</returns>
    public int Deal(int shard, int shards)
    {
        Debug.Assert(OwnCount == parts.Count, "The parts are dealt once.");
        var hash = new XxHash32();
        var random = new SplitMix(0);
        for (int place = 0, turn = 0; place < parts.Count; place++)
        {
            hash.Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(parts[place].Clause)));
            turn = place % shards == 0 ? random.Below(shards) : (turn + 1) % shards;
            if (turn != shard)
            {
                (parts[place].IsForeign, parts[place].Tree) = (true, new SearchTree());
                OwnCount--;
            }
        }

        ownShare = OpenShare();
        return (int)hash.GetCurrentHashAsUInt32();
    }

    /// <summary>
    /// Writes the lemmas that refute the formula once the other shards have closed the parts that are left.
    /// </summary>
    public void WriteClosingProof(ProofLog log)
    {
        for (var left = parts.ToList(); left.Count > 0;)
        {
            Close(left, left.Count - 1, log);
        }
    }

    public void Serialize(StateStream state)
    {
        (ownShare, OwnCount) = (state.Exchange(ownShare), state.Exchange(OwnCount));
        for (var count = state.Exchange(parts.Count); parts.Count < count;)
        {
            parts.Add(new Part());
        }

        foreach (var part in parts)
        {
            part.IsForeign = state.Exchange(part.IsForeign);
            state.Serialize(part.Clause);
            part.Tree.Serialize(state);
        }
    }

    private static void Close(List<Part> open, int place, ProofLog? log)
    {
        ReadOnlySpan<Lit> clause = CollectionsMarshal.AsSpan(open[place].Clause);
        open.RemoveAt(place);
        var shared = -1;
        for (var neighbour = Math.Max(0, place - 1); neighbour <= Math.Min(place, open.Count - 1); neighbour++)
        {
            shared = Math.Max(shared, clause.CommonPrefixLength(CollectionsMarshal.AsSpan(open[neighbour].Clause)));
        }

        for (var length = clause.Length - 1; length > shared; length--)
        {
            log?.Add(clause[..length]);
        }
    }

    /// <summary>The place of the part whose fixed decisions are fewest, among those that have a fork, or −1.</summary>
    private int Largest()
    {
        var best = -1;
        for (var place = 0; place < parts.Count; place++)
        {
            if (parts[place].Tree.Leaves.Length > 1 && (best < 0 || parts[place].Tree.Floor < parts[best].Tree.Floor))
            {
                best = place;
            }
        }

        return best;
    }

    private double OpenShare()
    {
        var share = 0.0;
        foreach (var part in parts)
        {
            foreach (var leaf in part.Tree.Leaves)
            {
                share += part.Tree[leaf].Share;
            }
        }

        return share;
    }
}
