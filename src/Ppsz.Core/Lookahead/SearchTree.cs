using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Lookahead;

/// <summary>
/// The part of a depth-first search that is still open. Each link of the tree holds one literal, and a path from the
/// root is a partial assignment, named by its last link, the leaf. The tree forks wherever a variable is guessed, so
/// searching it tries every bit string under one order.
/// </summary>
/// <remarks>
/// The tree writes the proof. A lemma always starts with the negated decisions of its path, and stays in the proof as
/// long as its link stays in the tree. Whoever changes the tree must make sure that each lemma follows by unit
/// propagation.
/// </remarks>
internal sealed partial class SearchTree
{
    public const int Root = 0;
    public const int NoCutoff = int.MaxValue;

    // Deeper forks keep the order that the look-ahead thinks best.
    private const int RandomDepths = 16;

    private readonly List<int> leaves = [];
    private Link[] links = new Link[RoomFor(1)];

    [NotSaved]
    private Lit[] lemma = [];

    private int used = 1;
    private int unused = Root;

    /// <summary>The number of fixed decisions. The tree is everything below them.</summary>
    public int Floor { get; private set; }

    /// <summary>The depth at which a path is abandoned instead of guessing again.</summary>
    public int Cutoff { get; private set; }

    /// <summary>Whether some path was abandoned, so that finishing the tree refutes nothing.</summary>
    public bool IsCut { get; private set; }

    /// <summary>How many paths have been closed in this copy of the tree.</summary>
    [field: NotSaved]
    public int Closings { get; private set; }

    public bool IsFinished => leaves.Count == 0;

    /// <summary>The open paths. The last is the next to be expanded, and neighbours share the most.</summary>
    public ReadOnlySpan<int> Leaves => CollectionsMarshal.AsSpan(leaves);

    /// <summary>Where a look-ahead paused a long test at the last leaf, and otherwise empty.</summary>
    public List<int> Bookmark { get; } = [];

    /// <summary>Kept for the sparse look-ahead, which chooses with less care while this is high.</summary>
    public int GuessesSinceConflict { get; set; }

    [field: NotSaved]
    public ProofLog? Log { get; set; }

    /// <summary>Decides which value comes first at the highest forks. Whoever grows the tree sets it.</summary>
    [field: NotSaved]
    public SplitMix? Random { get; set; }

    public ref readonly Link this[int link] => ref links[link];

    /// <summary>
    /// Starts anew as one path of fixed decisions. Below them a path may have at most <paramref name="guesses"/> more.
    /// </summary>
    public void Begin(ReadOnlySpan<Lit> fixedLiterals, int guesses)
    {
        Debug.Assert(guesses >= 0 && (long)fixedLiterals.Length + guesses <= NoCutoff);
        (used, unused, links[Root], IsCut) = (1, Root, new Link { Share = 1 }, false);
        (Floor, Cutoff) = (fixedLiterals.Length, fixedLiterals.Length + guesses);
        var leaf = Root;
        foreach (var literal in fixedLiterals)
        {
            leaf = Append(leaf, literal, LinkKind.Decision);
        }

        GuessesSinceConflict = 0;
        Bookmark.Clear();
        leaves.Clear();
        leaves.Add(leaf);
    }

    /// <summary>
    /// Takes the last leaves off the list of open ones. The caller must then push, fork or close each of them, in
    /// order.
    /// </summary>
    public void Take(Span<int> taken)
    {
        Debug.Assert(taken.Length > 0 && taken.Length <= leaves.Count);
        Leaves[^taken.Length..].CopyTo(taken);
        CollectionsMarshal.SetCount(leaves, leaves.Count - taken.Length);
    }

    public void Push(int leaf) => leaves.Add(leaf);

    /// <summary>
    /// Pushes the two paths of a fork so that <paramref name="first"/> is searched first. With <see cref="Random"/>, a
    /// hash of the path's decisions chooses near the root, so the order is the same whoever searches the path and when.
    /// </summary>
    public void PushFork(int first, int second)
    {
        if (Random is { } random && links[first].Depth <= RandomDepths)
        {
            foreach (var literal in Lemma(first))
            {
                random = new SplitMix(random.Next() + (ulong)literal.Code);
            }

            (first, second) = random.NextBool() ? (second, first) : (first, second);
        }

        leaves.Add(second);
        leaves.Add(first);
    }

    public int Imply(int leaf, Lit literal) => Append(leaf, literal, LinkKind.Implied);

    /// <summary>Adds a literal whose negation leads to a conflict.</summary>
    public int Force(int leaf, Lit literal)
    {
        Log?.Add(Lemma(leaf, literal));
        return Append(leaf, literal, LinkKind.Forced);
    }

    /// <summary>
    /// Guesses a variable, and returns the leaves of its two values; or abandons the path if it is at the cutoff.
    /// </summary>
    /// <param name="leaf">The path.</param>
    /// <param name="first">The value to search first.</param>
    /// <param name="share">An estimate of that value's share of the work.</param>
    public (int First, int Second)? Fork(int leaf, Lit first, double share = 0.5)
    {
        Debug.Assert(!links[leaf].BothOpen && links[leaf].Depth >= Floor);
        if (links[leaf].Depth >= Cutoff)
        {
            Remove(leaf, closed: false);
            return null;
        }

        links[leaf].BothOpen = true;
        return (Append(leaf, first, LinkKind.Decision, share), Append(leaf, ~first, LinkKind.Decision, 1 - share));
    }

    /// <summary>
    /// Removes a path that has a conflict. Once the whole tree is closed, the proof rules out its fixed decisions.
    /// </summary>
    public void Close(int leaf)
    {
        Log?.Add(Lemma(leaf));
        Remove(leaf, closed: true);
        Closings++;
    }

    /// <summary>Gives up all paths, and takes their lemmas out of the proof.</summary>
    public void Abandon()
    {
        foreach (var leaf in leaves)
        {
            Remove(leaf, closed: false);
        }

        leaves.Clear();
    }

    /// <summary>
    /// The negated decisions of a path in their order, and then <paramref name="more"/>. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<Lit> Lemma(int leaf, params ReadOnlySpan<Lit> more)
    {
        var depth = links[leaf].Depth;
        if (lemma.Length < depth + more.Length)
        {
            lemma = new Lit[2 * (depth + more.Length)];
        }

        for (var link = links[leaf].Decision; link != Root; link = links[links[link].Parent].Decision)
        {
            lemma[links[link].Depth - 1] = ~links[link].Literal;
        }

        more.CopyTo(lemma.AsSpan(depth));
        return lemma.AsSpan(0, depth + more.Length);
    }

    /// <summary>The last link that two paths share.</summary>
    public int Meeting(int one, int other)
    {
        while (one != other)
        {
            (one, other) = links[one].Length > links[other].Length
                ? (links[one].Parent, other)
                : (one, links[other].Parent);
        }

        return one;
    }

    /// <summary>The values on a path, with false for the variables that it does not mention.</summary>
    public bool[] Values(int leaf, int variables)
    {
        var values = new bool[variables];
        for (; leaf != Root; leaf = links[leaf].Parent)
        {
            values[links[leaf].Literal.Variable] = links[leaf].Literal.Value;
        }

        return values;
    }

    /// <summary>A forest has hundreds of trees, so each gets only a little room to grow in.</summary>
    private static int RoomFor(int links) => links + (links / 4) + 64;

    private int Append(int leaf, Lit literal, LinkKind kind, double share = 1)
    {
        var link = unused;
        if (link != Root)
        {
            unused = links[link].Parent;
        }
        else if ((link = used++) == links.Length)
        {
            Array.Resize(ref links, RoomFor(link));
        }

        ref var parent = ref links[leaf];
        var isDecision = kind == LinkKind.Decision;
        links[link] = new Link
        {
            Literal = literal,
            Parent = leaf,
            Decision = isDecision ? link : parent.Decision,
            Length = parent.Length + 1,
            Depth = parent.Depth + (isDecision ? 1 : 0),
            Share = parent.Share * share,
            Kind = kind,
        };
        return link;
    }

    /// <summary>
    /// Frees the links that only this path uses. A fork whose two subtrees are closed is closed itself.
    /// </summary>
    private void Remove(int leaf, bool closed)
    {
        IsCut |= !closed;
        while (leaf != Root && links[leaf] is var link && (link.Kind != LinkKind.Decision || link.Depth > Floor))
        {
            (links[leaf].Parent, unused, leaf) = (unused, leaf, link.Parent);
            if (link.Kind == LinkKind.Forced)
            {
                Log?.Delete(Lemma(leaf, link.Literal));
            }
            else if (link.Kind == LinkKind.Decision)
            {
                ref var fork = ref links[leaf];
                if (fork.BothOpen)
                {
                    (fork.BothOpen, fork.OtherClosed) = (false, closed);
                    return;
                }

                if (Log is { } log)
                {
                    Resolve(log, leaf, link.Literal, closed, fork.OtherClosed);
                }

                closed &= fork.OtherClosed;
            }
        }
    }

    private void Resolve(ProofLog log, int fork, Lit decision, bool closed, bool otherClosed)
    {
        if (closed && otherClosed)
        {
            log.Add(Lemma(fork));
        }

        if (closed)
        {
            log.Delete(Lemma(fork, ~decision));
        }

        if (otherClosed)
        {
            log.Delete(Lemma(fork, decision));
        }
    }
}
