using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Finds the symmetries that map a pivot to its peers. Interchangeable rows get a swap for each two neighbours,
/// and a round spoils only those at the pivot's row, so most are checked again instead of found again.
/// </summary>
internal sealed class OrbitFinder(ReducedFormula formula, Effort effort)
{
    private readonly HashSet<int> moved = [];

    // All were symmetries in some round. Each is checked again before a later one uses it.
    private List<Permutation> known = [];
    private Colouring? colouring;
    private SymmetrySearch? search;

    public int SymmetryCount { get; private set; }

    public int FailedSearches { get; private set; }

    /// <summary>How many variables the symmetries so far move.</summary>
    public int MovedVariables => moved.Count;

    public void StartRound(Colouring refined) => (colouring, search) = (refined, null);

    /// <summary>Grows the orbit by each peer that it can, and stops if it gets the negated pivot.</summary>
    public IEnumerable<Pause> Find(Pivot pivot, Orbit orbit, Func<bool> mayGoOn)
    {
        var cell = colouring!.CellOf(pivot.Literal.Code);
        List<Permutation> kept = [];
        foreach (var earlier in known)
        {
            var permutation = earlier.RestrictedTo(formula.Occurs);
            var isRelevant = permutation.Support.Any(literal => IsInCell(literal) || IsInCell(~literal));
            if (permutation.Size > 0 && (!isRelevant || formula.IsSymmetry(permutation)))
            {
                kept.Add(permutation);
                if (isRelevant)
                {
                    orbit.Add(permutation);
                }
            }

            if (effort.Spend(60L * earlier.Size))
            {
                yield return default;
            }
        }

        known = kept;
        var last = pivot.Literal;
        foreach (var peer in pivot.Peers.TakeWhile(_ => mayGoOn() && !orbit.Contains(~pivot.Literal)))
        {
            if (!orbit.Contains(peer))
            {
                search ??= new SymmetrySearch(formula, colouring, effort);
                foreach (var pause in search.Map(last, peer, mayGoOn))
                {
                    yield return pause;
                }

                Take(search.Found, orbit);
            }

            last = orbit.Contains(peer) ? peer : last;
        }

        bool IsInCell(Lit literal) => colouring.CellOf(literal.Code) == cell;
    }

    private void Take(Permutation? symmetry, Orbit orbit)
    {
        if (symmetry is null)
        {
            FailedSearches++;
            return;
        }

        SymmetryCount++;
        known.Add(symmetry);
        orbit.Add(symmetry);
        moved.UnionWith(symmetry.Support.Select(literal => literal.Variable));
    }
}
