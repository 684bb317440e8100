using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>
/// Sorts the clauses into groups that may each encode one constraint. Two constraints of a roster meet in one variable
/// at most, whereas the clauses of a counter, a totalizer or a list of subsets are tightly knit. So clauses that form a
/// triangle go together, and then groups that share two variables. A round reads the neighbours of each group once.
/// </summary>
internal sealed class ClauseGroups(PlainPropagator propagator, Effort effort)
{
    /// <summary>Bounds the work between two pauses.</summary>
    public const long MostStepTicks = 1 << 23;

    private const int MostClauses = 1 << 15;
    private const int MostRounds = 12;

    private readonly ClauseSet formula = propagator.Formula;

    // A forest of the groups, and a ring through the clauses of each.
    private readonly int[] parents = [.. Enumerable.Range(0, propagator.Formula.ClauseCount)];
    private readonly int[] next = [.. Enumerable.Range(0, propagator.Formula.ClauseCount)];
    private int unions;

    /// <summary>Works until nothing changes or the ticks have reached <paramref name="deadline"/>.</summary>
    public IEnumerable<Pause> Form(long deadline)
    {
        for (int round = 0, before = -1; round < MostRounds && unions != before; round++)
        {
            before = unions;
            for (var clause = 0; clause < formula.ClauseCount && effort.Ticks < deadline; clause++)
            {
                if (round > 0 && Leads(clause))
                {
                    JoinNeighbours(clause);
                }
                else if (next[clause] == clause && propagator.Sizes[clause] > 0)
                {
                    (round == 0 ? JoinTriangles : (Action<int>)JoinIfLooseEnd)(clause);
                }

                if (effort.Spend(2))
                {
                    yield return default;
                }
            }
        }
    }

    /// <summary>Whether the clause stands for a group of several.</summary>
    public bool Leads(int clause) => parents[clause] == clause && next[clause] != clause;

    public int GroupOf(int clause)
    {
        while (parents[clause] != clause)
        {
            clause = parents[clause] = parents[parents[clause]];
        }

        return clause;
    }

    /// <summary>None if there are too many.</summary>
    public List<int> Members(int group)
    {
        List<int> members = [group];
        for (var clause = next[group]; clause != group && members.Count <= MostClauses; clause = next[clause])
        {
            members.Add(clause);
        }

        effort.Ticks += 4 * members.Count;
        return members.Count <= MostClauses ? members : [];
    }

    /// <summary>A positive literal for each free variable of the clauses.</summary>
    public Lit[] Variables(List<int> clauses)
    {
        effort.Ticks += clauses.Sum(clause => 30L * formula[clause].Length);
        return [.. clauses.SelectMany(propagator.FreeLiterals).Select(any => Lit.Of(any.Variable, true)).Distinct()];
    }

    /// <summary>The clauses with this literal that no unit satisfies.</summary>
    public int[] ClausesWith(Lit literal)
    {
        effort.Ticks += 30 + (8 * formula.ClausesWith(literal).Length);
        return Array.FindAll([.. formula.ClausesWith(literal)], clause => propagator.Sizes[clause] > 0);
    }

    public int[] ClausesOn(Lit variable) => [.. ClausesWith(variable), .. ClausesWith(~variable)];

    /// <summary>
    /// The groups that a variable belongs to. If it ties two groups together, a third does not get it by having taken
    /// in one stray clause, or all groups would soon be one.
    /// </summary>
    public int[] Holders(Lit variable)
    {
        var around = ClausesOn(variable).ToLookup(GroupOf);
        effort.Ticks += 200 + (20 * around.Sum(clauses => clauses.Count()));
        bool IsStray(IGrouping<int, int> clauses) =>
            around.Count > 2 && Leads(clauses.Key) && clauses.Count() == 1 && propagator.Sizes[clauses.First()] > 2;
        return [.. around.Where(clauses => !IsStray(clauses)).Select(clauses => clauses.Key)];
    }

    /// <summary>A triangle is three clauses of about one size, each two of which share another literal.</summary>
    private void JoinTriangles(int clause)
    {
        Dictionary<Lit, (Lit Shared, int Clause)> reached = [];
        var literals = propagator.FreeLiterals(clause);
        var deadline = effort.Ticks + MostStepTicks;
        foreach (var shared in literals.TakeWhile(_ => effort.Ticks < deadline))
        {
            foreach (var other in ClausesWith(shared)
                .Where(other => other != clause && Math.Abs(propagator.Sizes[other] - literals.Length) <= 1))
            {
                effort.Ticks += 10 * formula[other].Length;
                foreach (var far in formula[other])
                {
                    if (far != shared && propagator.IsFree(far) && !reached.TryAdd(far, (shared, other))
                        && reached[far].Shared != shared)
                    {
                        Join(clause, other);
                        Join(clause, reached[far].Clause);
                    }
                }
            }
        }
    }

    private void JoinNeighbours(int group)
    {
        HashSet<int> met = [];
        foreach (var variable in Variables(Members(group)))
        {
            var holders = Holders(variable);
            foreach (var other in holders.Contains(group) ? holders : [])
            {
                if (other != group && !met.Add(other))
                {
                    Join(group, other);
                }
            }
        }
    }

    /// <summary>A counter begins and ends with binary clauses that negate a literal that only it has.</summary>
    private void JoinIfLooseEnd(int clause)
    {
        var owners = (propagator.Sizes[clause] == 2 ? propagator.FreeLiterals(clause) : [])
            .Where(literal => ClausesWith(literal).Length == 1)
            .Select(literal => ClausesWith(~literal).Select(GroupOf).Distinct().ToArray())
            .Where(groups => groups is [var only] && Leads(only))
            .ToList();
        if (owners.Count > 0)
        {
            Join(owners.Min(groups => groups[0]), clause);
        }
    }

    private void Join(int one, int other)
    {
        (one, other) = (GroupOf(one), GroupOf(other));
        if (one != other)
        {
            parents[other] = one;
            (next[one], next[other]) = (next[other], next[one]);
            unions++;
        }
    }
}
