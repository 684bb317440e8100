using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// A renaming of literals that commutes with negation. It holds only the variables that it moves, since the symmetries
/// that matter swap two rows and leave the rest alone.
/// </summary>
internal sealed class Permutation
{
    private readonly int[] moved;
    private readonly Lit[] images;

    /// <param name="pairs">Literals with their images. Of several for one variable, the first counts.</param>
    public Permutation(IEnumerable<(Lit From, Lit To)> pairs)
    {
        var kept = pairs.Where(pair => pair.From != pair.To).DistinctBy(pair => pair.From.Variable).ToList();
        moved = [.. kept.Select(pair => pair.From.Variable)];
        images = [.. kept.Select(pair => pair.From.Value ? pair.To : ~pair.To)];
        Array.Sort(moved, images);
    }

    /// <summary>The positive literals of the variables that it moves.</summary>
    public IEnumerable<Lit> Support => moved.Select(variable => Lit.Of(variable, true));

    public int Size => moved.Length;

    public Lit this[Lit literal] => moved.AsSpan().BinarySearch(literal.Variable) is >= 0 and var place
        ? literal.Value ? images[place] : ~images[place]
        : literal;

    /// <summary>This one, followed by <paramref name="next"/>.</summary>
    public Permutation Then(Permutation next) =>
        new(Support.Concat(next.Support).Select(literal => (literal, next[this[literal]])));

    /// <summary>Does to the images under <paramref name="renaming"/> what this one does to the originals.</summary>
    public Permutation RenamedBy(Permutation renaming) =>
        new(Support.Select(literal => (renaming[literal], renaming[this[literal]])));

    public Permutation RestrictedTo(Func<Lit, bool> isKept) =>
        new(Support.Where(isKept).Select(literal => (literal, this[literal])));
}
