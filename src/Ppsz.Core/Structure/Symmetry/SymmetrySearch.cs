using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Looks for a symmetry that maps one literal to another and moves little else (Darga, Sakallah and Markov, 2008). It
/// individualises the two in two colourings, refines both, and goes on with a vertex that they colour differently.
/// Where they agree, the symmetry is the identity. It backtracks only a few times, so it may miss one.
/// </summary>
internal sealed class SymmetrySearch(ReducedFormula formula, Colouring left, Effort effort)
{
    private const int MostDeadEnds = 24;
    private const int MostImagesTried = 8;

    private readonly Colouring right = new(left);
    private readonly int rootSplits = left.SplitCount;

    /// <summary>What the last search has found and checked.</summary>
    public Permutation? Found { get; private set; }

    /// <summary>The two literals must differ, and have one colour.</summary>
    public IEnumerable<Pause> Map(Lit from, Lit to, Func<bool> mayGoOn)
    {
        Stack<(int Splits, int Vertex, int Image)> choices = new([(rootSplits, from.Code, to.Code)]);
        (Found, var deadEnds) = (null, 0);
        while (Found is null && deadEnds < MostDeadEnds && mayGoOn() && choices.TryPop(out var choice))
        {
            Undo(choice.Splits);
            left.Individualise(choice.Vertex);
            right.Individualise(choice.Image);
            foreach (var pause in left.Refine().Concat(right.Refine()))
            {
                yield return pause;
            }

            if (left.Trace == right.Trace && left.SplitCount == right.SplitCount && NextVertex() is { } vertex)
            {
                ImagesOf(vertex).ForEach(image => choices.Push((left.SplitCount, vertex, image)));
            }
            else
            {
                deadEnds++;
            }
        }

        Undo(rootSplits);
    }

    private void Undo(int splits)
    {
        left.Undo(splits);
        right.Undo(splits);
    }

    /// <summary>A vertex whose image is still open. Null if there is none, or if a symmetry is found.</summary>
    private int? NextVertex()
    {
        var literals = Differing(ofLiterals: true);
        if (MostSettled(literals) is { } open)
        {
            return open;
        }

        effort.Ticks += 50L * literals.Count;
        var guess = new Permutation(literals.Select(code => (new Lit(code), new Lit(right[left.CellOf(code)][0]))));
        Found = formula.IsSymmetry(guess) ? guess : null;
        return Found is null ? MostSettled(Differing(ofLiterals: false)) : null;
    }

    private List<int> Differing(bool ofLiterals)
    {
        List<int> differing = [];
        effort.Ticks += left.SplitCount - rootSplits;
        for (var split = rootSplits; split < left.SplitCount; split++)
        {
            if (left.CellOfSplit(split) is var cell && (cell < left.LiteralCount) == ofLiterals)
            {
                AddDiffering(left[cell]);
                AddDiffering(right[cell]);
            }
        }

        return differing;

        void AddDiffering(ReadOnlySpan<int> vertices)
        {
            effort.Ticks += 2 + (2 * vertices.Length);
            foreach (var vertex in vertices)
            {
                if (left.CellOf(vertex) != right.CellOf(vertex))
                {
                    differing.Add(vertex);
                }
            }
        }
    }

    /// <summary>Of those without an image, one that is an image already, or else one with few candidates.</summary>
    private int? MostSettled(List<int> vertices)
    {
        effort.Ticks += 6L * vertices.Count;
        return vertices.Where(vertex => left[left.CellOf(vertex)].Length > 1)
            .Select(vertex => (int?)vertex)
            .MinBy(vertex => right[right.CellOf(vertex!.Value)].Length);
    }

    /// <summary>
    /// The likeliest images, with the best last. Best is the one that makes a swap. Otherwise it is one that shares
    /// clauses with the vertex, as a variable does with its twin in another row.
    /// </summary>
    private List<int> ImagesOf(int vertex)
    {
        Dictionary<int, int> shared = [];
        foreach (var literal in vertex < left.FirstClause ? [new Lit(vertex), ~new Lit(vertex)] : (Lit[])[])
        {
            foreach (var clause in formula.Clauses.ClausesWith(literal))
            {
                effort.Ticks += 4 + (2 * formula.Clauses[clause].Length);
                foreach (var other in formula.Clauses[clause])
                {
                    var image = literal.Code == vertex ? other.Code : other.Code ^ 1;
                    if (right.CellOf(image) == left.CellOf(vertex))
                    {
                        shared[image] = shared.GetValueOrDefault(image) + 1;
                    }
                }
            }
        }

        var source = left[right.CellOf(vertex)] is [var only] ? only : -1;
        var images = right[left.CellOf(vertex)].ToArray();
        effort.Ticks += 200 + (20L * images.Length);
        return [.. images.OrderByDescending(Likelihood).Take(MostImagesTried).Reverse()];

        int Likelihood(int image) => image == source
            ? int.MaxValue
            : shared.GetValueOrDefault(image) + (left.CellOf(image) == left.CellOf(vertex) ? 0 : 1 << 30);
    }
}
