using System.Runtime.InteropServices;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Lookahead;

/// <summary>Why a literal is on a path.</summary>
internal enum LinkKind : byte
{
    /// <summary>It follows by unit propagation, or it is pure and so shortens no clause. No lemma is needed.</summary>
    Implied,

    /// <summary>The proof heuristic forced it. The proof has a lemma that the decisions above it imply it.</summary>
    Forced,

    /// <summary>It is a value of a guessed variable, or of one that was fixed beforehand.</summary>
    Decision,
}

/// <summary>
/// One literal of a <see cref="SearchTree"/>. Links name each other by their places in the tree's array.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct Link
{
    public Lit Literal;

    /// <summary>The link before this one, or for an unused link the next unused one.</summary>
    public int Parent;

    /// <summary>The last decision at or above this link, or the root.</summary>
    public int Decision;

    /// <summary>The number of literals on the path, this one included.</summary>
    public int Length;

    /// <summary>The number of decisions on the path.</summary>
    public int Depth;

    /// <summary>An estimate of the share of the whole tree that lies below this link.</summary>
    public double Share;

    public LinkKind Kind;

    /// <summary>
    /// For the link after which a variable is guessed: whether the subtrees of both values are still there.
    /// </summary>
    public bool BothOpen;

    /// <summary>For such a link: whether the subtree that is gone was closed, rather than abandoned.</summary>
    public bool OtherClosed;
}
