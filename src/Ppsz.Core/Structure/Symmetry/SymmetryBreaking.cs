using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Structure;

/// <summary>
/// Keeps a search from refuting the same case once for each way of naming its pigeons, colours or vertices. If
/// symmetries map a literal to some others, a model in which one of those is true can be renamed into one in which the
/// first is. So each round picks such a <see cref="Pivot"/>, adds the binary clauses that say this, and fixes what
/// they imply. The next round looks for the symmetries of what is left, these clauses included, so no two rounds can
/// conflict and each clause is one step of substitution redundancy.
/// </summary>
/// <remarks>
/// The clauses are the first of each lex-leader constraint along a chain of stabilisers. What they fix includes the
/// rules of Anders, Codel and Heule, Orbitopal Fixing in SAT (2026). A round costs some passes over the formula.
/// </remarks>
/// <param name="input">The formula.</param>
/// <param name="log">The proof, which must have no lemma yet: a step is checked against every clause before it.</param>
/// <param name="onlyLooks">Whether to end, with no clauses, once it knows that breaking would be worthwhile.</param>
internal sealed class SymmetryBreaking(ClauseSet input, ProofLog? log, bool onlyLooks = false) : Reasoning(input, log)
{
    private const int MostLiterals = 1 << 22;
    private const long MostTicks = 2_000_000_000;
    private const int MostFailedSearches = 16;

    // Starting the learners afresh throws their work away, and the more, the larger the formula. So the symmetries
    // must together move one variable in so many, and there must be more than one for each so many literals.
    private const int LeastMovedShare = 4;
    private const int LiteralsPerSymmetry = 1 << 17;
    private const int MostRoundsInDoubt = 8;

    private bool isWorthwhile;

    public static TransformationInfo Info { get; } = new(
        Preserves.Satisfiability, ProofSteps.Substituting, (input, log) => new SymmetryBreaking(input, log));

    /// <summary>For a job whose proof cannot have the steps, to tell whether that is a loss.</summary>
    public static TransformationInfo Looking { get; } = new(
        Preserves.AllModels, ProofSteps.Implied, (input, _) => new SymmetryBreaking(input, null, onlyLooks: true));

    private bool IsSpent => Ticks > (isWorthwhile
        ? Math.Min(MostTicks, 200_000_000 + (5000L * Input.LiteralCount))
        : 10_000_000 + (400L * Input.LiteralCount));

    protected override IEnumerable<Pause> Run()
    {
        if (Input.LiteralCount > MostLiterals)
        {
            yield break;
        }

        var formula = new ReducedFormula(Input, Effort);
        var (breakers, orbits) = (new Breakers(formula, Log, Effort), new OrbitFinder(formula, Effort));
        for (var round = 0; !IsSpent && (isWorthwhile ? !onlyLooks : round < MostRoundsInDoubt); round++)
        {
            foreach (var pause in formula.Reduce(breakers.TakeNew()))
            {
                yield return pause;
            }

            var count = breakers.Count;
            foreach (var pause in formula.IsRefuted ? [] : Round(formula, orbits, breakers))
            {
                yield return pause;
            }

            if (breakers.Count == count)
            {
                break;
            }
        }

        IsPromising = isWorthwhile;
        if (!onlyLooks && orbits.SymmetryCount > 0 && (isWorthwhile || formula.IsRefuted))
        {
            Conclude(formula, breakers, orbits.SymmetryCount);
        }
    }

    private static string Counted(int count, string one, string several) => $"{count} {(count == 1 ? one : several)}";

    /// <summary>Breaks the symmetry of the best pivot that turns out to have any.</summary>
    private IEnumerable<Pause> Round(ReducedFormula formula, OrbitFinder orbits, Breakers breakers)
    {
        var colouring = new Colouring(formula, Effort);
        foreach (var pause in colouring.Refine())
        {
            yield return pause;
        }

        List<int> cells = [];
        for (var cell = 0; cell < colouring.LiteralCount; cell += colouring[cell].Length)
        {
            cells.AddRange(colouring[cell].Length > 1 ? [cell] : []);
        }

        // Where nearly every variable has a look-alike, the symmetry is probably real.
        var (variables, alike) = (colouring.LiteralCount / 2, cells.Sum(cell => colouring[cell].Length) / 2);
        IsPromising = isWorthwhile || alike > variables - (variables / 8);
        if (!isWorthwhile && LeastMovedShare * alike < variables)
        {
            yield break;
        }

        List<Pivot> pivots = [];
        var end = Ticks + (1 << 20) + (50L * formula.Clauses.LiteralCount);
        foreach (var cell in cells.OrderByDescending(cell => colouring[cell].Length).TakeWhile(_ => Ticks < end))
        {
            var literal = new Lit(colouring[cell][0]);
            if (!formula.Clauses.ClausesWith(literal).IsEmpty && !formula.Clauses.ClausesWith(~literal).IsEmpty)
            {
                pivots.Add(Pivot.Of(cell, colouring, formula, Effort));
            }

            if (Effort.Spend(100 + colouring[cell].Length))
            {
                yield return default;
            }
        }

        var (count, failures) = (breakers.Count, orbits.FailedSearches + MostFailedSearches);
        var failing = pivots.Where(pivot => pivot.Yield == Yield.Failure);
        orbits.StartRound(colouring);
        foreach (var pivot in pivots.OrderByDescending(pivot => pivot.Merit))
        {
            var orbit = new Orbit(pivot.Literal, Effort);
            foreach (var pause in pivot.Yield == Yield.Failure
                ? breakers.FixFailed(failing.SelectMany(each => each.Peers.Prepend(each.Literal)))
                : orbits.Find(pivot, orbit, MayGoOn).Concat(breakers.Break(pivot, orbit)))
            {
                yield return pause;
            }

            if (!MayGoOn() || breakers.Count > count)
            {
                break;
            }
        }

        bool MayGoOn()
        {
            isWorthwhile |= orbits.SymmetryCount > Input.LiteralCount / LiteralsPerSymmetry
                && LeastMovedShare * orbits.MovedVariables >= variables;
            IsPromising |= isWorthwhile;
            return !IsSpent && orbits.FailedSearches < failures;
        }
    }

    private void Conclude(ReducedFormula formula, Breakers breakers, int symmetries)
    {
        var clauses = breakers.Needed();
        var units = clauses.Count(clause => clause.Length == 1);
        var how = $"{Counted(symmetries, "renaming", "renamings")} of the variables left the remaining clauses as they "
            + $"were, so it was safe to fix {Counted(units, "variable", "variables")}"
            + (units < clauses.Count ? $" and to order {Counted(clauses.Count - units, "pair", "pairs")}" : "");
        if (formula.IsRefuted)
        {
            Refute($"{how}, and that broken symmetry leaves a clause false.");
        }
        else
        {
            Implied.AddRange(clauses);
            Explanation = $"{how}, and the search went on with that symmetry broken.";
        }
    }
}
