using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>How a call of <see cref="Backtracker.Explore"/> ended.</summary>
internal enum Exploration
{
    /// <summary>Its allowance is used up. The same call goes on from there.</summary>
    Paused,

    /// <summary>The caller wanted no more solutions. The assignment still holds the last one.</summary>
    Stopped,

    /// <summary>There are no more solutions.</summary>
    Closed,
}

/// <summary>
/// Plain backtracking with unit propagation, which visits all solutions as disjoint subcubes. It prunes nothing else,
/// so it can count. It serves P∞ and the analyses.
/// </summary>
internal sealed class Backtracker(ClauseSet clauses, Meter meter)
{
    // Branching looks at this many clauses from the first unsatisfied one, so a node is cheap in a large formula too.
    private const int Window = 2048;
    private const int SecondBranch = 1;

    private readonly int[] scores = new int[2 * clauses.VariableCount];
    private readonly List<Lit> scored = [];
    private readonly Stack<(int Assigned, int FirstOpen)> levels = [];
    private int firstOpen;

    public PartialAssignment Assignment { get; } = new(clauses, meter);

    /// <summary>
    /// The decisions of a paused search, and otherwise empty: twice a literal's code, plus 1 on its second branch. It
    /// is all the state that a checkpoint needs.
    /// </summary>
    public List<int> Path { get; } = [];

    /// <summary>The share of the tree that lies before the path.</summary>
    public double Explored =>
        Path.Take(60).Select((decision, depth) => Math.ScaleB(decision & SecondBranch, -depth - 1)).Sum();

    /// <summary>
    /// Searches the extensions of <paramref name="values"/> and <paramref name="assumed"/> for some milliseconds.
    /// </summary>
    /// <param name="values">A partial assignment, by <see cref="Lit.Code"/>, or nothing.</param>
    /// <param name="assumed">More literals to make true.</param>
    /// <param name="onSolution">
    /// Called when <see cref="Assignment"/> satisfies every clause. Tells whether to go on.
    /// </param>
    public Exploration Explore(ReadOnlySpan<sbyte> values, ReadOnlySpan<Lit> assumed, Func<bool> onSolution)
    {
        var consistent = Assignment.Reset(values);
        foreach (var literal in assumed)
        {
            consistent = consistent && Assignment.Propagate(literal);
        }

        levels.Clear();
        firstOpen = 0;
        foreach (var decision in Path)
        {
            consistent = Descend(decision);
        }

        for (var pause = meter.Ticks + Meter.Allowance + (2L * clauses.LiteralCount); meter.Ticks < pause;)
        {
            if (consistent && Branch() is { } literal)
            {
                Path.Add(2 * literal.Code);
            }
            else if (consistent && !Accept(onSolution))
            {
                Path.Clear();
                return Exploration.Stopped;
            }
            else if (!Backtrack())
            {
                return Exploration.Closed;
            }

            consistent = Descend(Path[^1]);
        }

        return Exploration.Paused;
    }

    private bool Accept(Func<bool> onSolution)
    {
        meter.Ticks += 8 + (clauses.VariableCount / 32);
        return onSolution();
    }

    private bool Descend(int decision)
    {
        levels.Push((Assignment.Count, firstOpen));
        return Assignment.Propagate(new Lit(decision / 2));
    }

    /// <summary>Flips the last decision whose other value is yet to be tried, and drops those after it.</summary>
    private bool Backtrack()
    {
        while (Path.Count > 0)
        {
            (var assigned, firstOpen) = levels.Pop();
            Assignment.Undo(assigned);
            if ((Path[^1] & SecondBranch) == 0)
            {
                Path[^1] = (2 * (~new Lit(Path[^1] / 2)).Code) + SecondBranch;
                return true;
            }

            Path.RemoveAt(Path.Count - 1);
        }

        return false;
    }

    /// <summary>
    /// A literal whose variable is in many short clauses with both signs, or null if all clauses are satisfied.
    /// </summary>
    private Lit? Branch()
    {
        while (firstOpen < clauses.ClauseCount && !Score(firstOpen))
        {
            firstOpen++;
        }

        for (var clause = firstOpen + 1; clause < Math.Min(clauses.ClauseCount, firstOpen + Window); clause++)
        {
            Score(clause);
        }

        (Lit? best, var highest) = (null, 0L);
        foreach (var literal in scored)
        {
            var (own, other) = (scores[literal.Code], scores[(~literal).Code]);
            var merit = (own + 1L) * (other + 1L);
            if (merit > highest && own >= other)
            {
                (best, highest) = (literal, merit);
            }
        }

        foreach (var literal in scored)
        {
            scores[literal.Code] = 0;
        }

        scored.Clear();
        return best;
    }

    /// <summary>
    /// Raises the scores of a clause's free literals, four times as much for each literal fewer. False if the clause is
    /// satisfied.
    /// </summary>
    private bool Score(int clause)
    {
        var free = Assignment.FreeIn(clause);
        if (free < 0)
        {
            return false;
        }

        meter.Ticks += clauses[clause].Length;
        var values = Assignment.Values;
        foreach (var literal in clauses[clause])
        {
            if (values[literal.Code] == 0)
            {
                if (scores[literal.Code] == 0)
                {
                    scored.Add(literal);
                }

                scores[literal.Code] += 1 << (2 * Math.Max(0, 8 - free));
            }
        }

        return true;
    }
}
