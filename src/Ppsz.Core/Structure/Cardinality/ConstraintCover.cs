using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Chooses constraints of which no two have a literal in common, so that they can be added up. It starts from one, and
/// whenever a literal is in a chosen constraint, looks for the strongest one with its negation: from a shift to the
/// people who can take it, and from them to their other shifts. Each literal is looked at once.
/// </summary>
internal sealed class ConstraintCover(PlainPropagator propagator, EncodedConstraints? encoded, Effort effort)
{
    // For each literal, one more than the place of the chosen constraint that has it, or 0.
    private readonly int[] owners = new int[2 * propagator.Formula.VariableCount];
    private CliqueFinder? cliques;
    private int literals;
    private int strong;
    private int strongLiterals;

    public enum Choice
    {
        /// <summary>Whatever needs the most of its literals to be false.</summary>
        Strongest,

        /// <summary>A clique, if there is one: one shift a day may be the limit rather than five a week.</summary>
        CliquesFirst,

        /// <summary>
        /// Only the clauses that meet one clique of the first constraint, and cliques among their literals. That finds
        /// more nodes that are all adjacent than there are colours.
        /// </summary>
        OneClique,
    }

    public List<AtMost> Chosen { get; } = [];

    /// <summary>Whether much of it is in constraints that say far more than a clause.</summary>
    public bool IsStrong => strong >= 4 && 3 * strongLiterals >= literals;

    /// <summary>The place of the chosen constraint that has the literal, or -1.</summary>
    public int OwnerOf(Lit literal) => owners[literal.Code] - 1;

    public AtMost OfClause(int clause)
    {
        effort.Ticks += 60 + (6 * propagator.Formula[clause].Length);
        var negated = Array.ConvertAll(propagator.FreeLiterals(clause), literal => ~literal);
        return new AtMost(negated, negated.Length - 1, [clause]);
    }

    public IEnumerable<Pause> Grow(AtMost first, Choice choice, long deadline)
    {
        Chosen.ForEach(constraint => Array.ForEach(constraint.Literals, literal => owners[literal.Code] = 0));
        Chosen.Clear();
        (literals, strongLiterals, strong) = (0, 0, 0);
        Queue<Lit> urgent = [], open = [], postponed = [];
        Choose(first, open);
        while (effort.Ticks < deadline && urgent.Count + open.Count + postponed.Count > 0)
        {
            var queue = urgent.Count > 0 ? urgent : open.Count > 0 ? open : postponed;
            var literal = queue.Dequeue();
            var best = OwnerOf(literal) < 0 ? Best(literal, choice) : null;
            if (choice == Choice.OneClique && Chosen.Count == 1 && (best?.Need ?? 0) < first.Literals.Length)
            {
                yield break;
            }

            if (best is not null && Gain(best, literal) < 0 && queue != postponed)
            {
                postponed.Enqueue(literal);
            }
            else if (best is not null)
            {
                Choose(best, choice != Choice.OneClique ? open : Chosen.Count == 1 ? urgent : []);
            }

            if (effort.Spend(10))
            {
                yield return default;
            }
        }
    }

    private void Choose(AtMost constraint, Queue<Lit> open)
    {
        Chosen.Add(constraint);
        var size = constraint.Literals.Length;
        literals += size;
        (strong, strongLiterals) = constraint.Need > 2 ? (strong + 1, strongLiterals + size) : (strong, strongLiterals);
        foreach (var literal in constraint.Literals)
        {
            owners[literal.Code] = Chosen.Count;
            open.Enqueue(~literal);
        }
    }

    private AtMost? Best(Lit literal, Choice choice)
    {
        var asker = OwnerOf(~literal);
        bool IsUnowned(Lit other) => OwnerOf(other) < 0;
        bool IsUseful(Lit other) =>
            OwnerOf(~other) != asker && (choice != Choice.OneClique || Chosen.Count == 1 || !IsUnowned(~other));

        var clauses = propagator.Formula.ClausesWith(~literal).ToArray();
        effort.Ticks += 400 + (6 * clauses.Length);
        var clique = (cliques ??= new(propagator, IsWanted, effort)).Find(literal, IsUnowned, IsUseful);
        if (clique.Need > 1 && choice != Choice.Strongest)
        {
            return clique;
        }

        // A binary clause is a clique too, and its other literal may be a helper.
        var offers = clauses.Where(clause => propagator.Sizes[clause] > (clique.Need > 0 ? 2 : 0))
            .Where(clause => encoded?.Covers(clause) != true).Select(OfClause)
            .Concat(encoded?.With(literal) ?? []).Append(clique)
            .Select(offer => offer.Among(IsUnowned))
            .Where(offer => offer.Need > 0 && offer.Literals.Any(other => OwnerOf(~other) != asker));
        return offers.MaxBy(offer => (Gain(offer, literal), offer.Literals.Length));
    }

    private bool IsWanted(Lit literal)
    {
        var clauses = propagator.Formula.ClausesWith(literal).ToArray();
        effort.Ticks += 30 + (3 * clauses.Length);
        return encoded?.With(~literal).Exists(constraint => constraint.Bound > 1) == true
            || Array.Exists(clauses, clause => propagator.Sizes[clause] > 2 && encoded?.Covers(clause) != true);
    }

    /// <summary>
    /// What an offer for a literal needs, less what it has in common with the constraint that asks for it: "at least
    /// one" and "at most one" of the same literals cancel out.
    /// </summary>
    private int Gain(AtMost offer, Lit literal)
    {
        effort.Ticks += 100 + (10 * offer.Literals.Length);
        return offer.Need - offer.Literals.Count(other => OwnerOf(~other) == OwnerOf(~literal));
    }
}
