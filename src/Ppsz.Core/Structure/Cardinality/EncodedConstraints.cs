using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Guesses the at-most-k constraint that each of the <see cref="ClauseGroups"/> encodes. Its inputs are the variables
/// that occur outside the group too, and its bound is how many of them propagation lets become true one after another.
/// That takes a few propagations of the group. <see cref="ConstraintProver"/> checks the guesses that come to be used.
/// </summary>
internal sealed class EncodedConstraints(PlainPropagator propagator, Effort effort)
{
    private const int MostInputs = 1 << 9;

    private readonly ClauseGroups groups = new(propagator, effort);
    private readonly Dictionary<Lit, List<AtMost>> byLiteral = [];
    private readonly Dictionary<int, int> highestBounds = [];
    private int counterClauses;

    public List<AtMost> All { get; } = [];

    /// <summary>Whether counters, which are far from both a clause and a clique, make up much of the formula.</summary>
    public bool AreMany => 8L * counterClauses >= propagator.Formula.ClauseCount;

    public List<AtMost> With(Lit literal) => byLiteral.GetValueOrDefault(literal) ?? [];

    /// <summary>Whether the clause is part of the encoding of one of them that is no clique.</summary>
    public bool Covers(int clause) =>
        highestBounds.GetValueOrDefault(groups.GroupOf(clause)) >= Math.Max(2, propagator.Sizes[clause] - 1);

    public IEnumerable<Pause> Find(long ticks) => groups.Form(effort.Ticks + ticks).Concat(ReadAll(ticks));

    /// <summary>A group is tried again after others, since those around it can tell the signs of its inputs.</summary>
    private IEnumerable<Pause> ReadAll(long ticks)
    {
        var deadline = effort.Ticks + ticks;
        for (var known = -1; known < All.Count && effort.Ticks < deadline;)
        {
            known = All.Count;
            for (var group = 0; group < propagator.Formula.ClauseCount && effort.Ticks < deadline; group++)
            {
                if (groups.Leads(group) && !highestBounds.ContainsKey(group))
                {
                    Read(group, groups.Members(group));
                }

                if (effort.Spend(2))
                {
                    yield return default;
                }
            }
        }
    }

    private void Read(int group, List<int> clauses)
    {
        bool IsInside(int clause) => groups.GroupOf(clause) == group;

        var variables = groups.Variables(clauses);
        var inputs = variables.Where(variable => groups.Holders(variable) is [_, _, ..] all && all.Contains(group))
            .ToHashSet();
        if (inputs.Count is < 2 or > MostInputs)
        {
            return;
        }

        // An input that occurs mostly negated is counted when it is true. Both signs leave several guesses.
        int Uses(Lit literal) => groups.ClausesWith(literal).Count(IsInside);
        int Strength(Lit literal) => With(literal).Select(constraint => constraint.Need).DefaultIfEmpty().Max();
        var guess = Walk(Walk(variables[0], IsInside)[^1], IsInside).Where(inputs.Contains)
            .Select(input => Strength(~input) > Strength(input) ? ~input : input)
            .Select(input => Uses(input) > 2 * Uses(~input) ? ~input : input)
            .ToArray();
        List<Lit[]> signs = [guess];
        if (guess.Any(input => Uses(input) > 0))
        {
            signs.Insert(0, Array.ConvertAll(guess, input => Uses(input) > Uses(~input) ? ~input : input));
            signs.Add(BySwapping(guess, IsInside) ?? BySwapping(Negated(guess), IsInside) ?? guess);
        }

        int[] encoding = [.. clauses];
        AtMost Bounded(Lit[] literals) => new(literals, Fill(literals, IsInside).Intersect(literals).Count(), encoding);
        var both = signs.Select(literals => new[] { Bounded(literals), Bounded(Negated(literals)) })
            .MaxBy(pair => pair.Max(constraint => constraint.Need))!;
        foreach (var constraint in both.Where(constraint => constraint is { Need: > 0, Bound: > 0 }))
        {
            All.Add(constraint);
            counterClauses += constraint is { Bound: > 1, Need: > 2 } ? clauses.Count : 0;
            highestBounds[group] = Math.Max(constraint.Bound, highestBounds.GetValueOrDefault(group));
            Array.ForEach(constraint.Literals, literal => byLiteral[literal] = [.. With(literal), constraint]);
        }
    }

    private static Lit[] Negated(Lit[] literals) => Array.ConvertAll(literals, literal => ~literal);

    /// <summary>
    /// The group's variables by their distance from one. From a far end, that is the order in which a counter counts
    /// them, and the one in which its bound is easy to check.
    /// </summary>
    private List<Lit> Walk(Lit start, Func<int, bool> isInside)
    {
        List<Lit> order = [start];
        var (met, read) = (new HashSet<Lit>(order), new HashSet<int>());
        for (var place = 0; place < order.Count; place++)
        {
            order.AddRange(groups.Variables([.. groups.ClausesOn(order[place]).Where(isInside).Where(read.Add)])
                .Where(met.Add));
        }

        return order;
    }

    /// <summary>Makes each literal true unless propagation has made it false, and returns their values.</summary>
    /// <remarks>A counter refuses a literal before it comes to a conflict, so one that does reaches no bound.</remarks>
    private Lit[] Fill(Lit[] literals, Predicate<int> isInside)
    {
        var values = Array.ConvertAll(literals, literal => propagator.IsTrue(~literal)
            || !propagator.Assume(literal, isInside) ? ~literal : literal);
        values = propagator.HasConflict ? literals : values;
        propagator.Reset();
        return values;
    }

    /// <summary>
    /// Once the bound is reached, a refused input can only take the place of a counted one, which tells those apart
    /// from the rest. Null if filling in these literals does not reach the bound.
    /// </summary>
    private Lit[]? BySwapping(Lit[] literals, Predicate<int> isInside)
    {
        var deadline = effort.Ticks + ClauseGroups.MostStepTicks;
        var values = Fill(literals, isInside);
        if (literals.Except(values).ToArray() is not [.., var refused])
        {
            return null;
        }

        return Array.ConvertAll(values, value => value != ~refused && CanSwap(value) ? value : ~value);

        bool CanSwap(Lit value)
        {
            var isPossible = effort.Ticks < deadline
                && values.All(old => propagator.Assume(old == value || old == ~refused ? ~old : old, isInside));
            propagator.Reset();
            return isPossible;
        }
    }
}
