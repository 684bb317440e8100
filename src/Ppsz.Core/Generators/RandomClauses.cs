using Ppsz.Core.Formulas;

namespace Ppsz.Core.Generators;

/// <summary>A seeded stream of uniformly random clauses.</summary>
internal sealed class RandomClauses
{
    // Up to this width, scanning a clause for a repeated variable is quicker than hashing.
    private const int WidestScanned = 32;

    private readonly HashSet<int> drawn = [];
    private readonly int variables;
    private readonly int width;
    private SplitMix random;

    public RandomClauses(int variables, int width, long seed)
    {
        if (variables is < 1 or > Formula.MaxVariable)
        {
            throw new ArgumentException(
                $"The number of variables must be from 1 to {Formula.MaxVariable}, not {variables}.");
        }

        if (width < 1 || width > variables)
        {
            throw new ArgumentException(
                $"The width must be from 1 to the number of variables, {variables}, not {width}.");
        }

        (this.variables, this.width, random) = (variables, width, SplitMix.For(seed, 0));
    }

    /// <summary>Fills <paramref name="clause"/> with DIMACS literals of distinct variables.</summary>
    public void Draw(Span<int> clause) => Draw(clause, variables);

    /// <summary>Draws until <paramref name="solution"/> satisfies the clause.</summary>
    public void DrawSatisfied(Span<int> clause, int[] solution)
    {
        for (var isSatisfied = false; !isSatisfied;)
        {
            Draw(clause);
            foreach (var literal in clause)
            {
                isSatisfied |= solution[Math.Abs(literal) - 1] == literal;
            }
        }
    }

    /// <summary>Draws a clause of <paramref name="variable"/> and the negations of lower variables.</summary>
    public void DrawCritical(Span<int> clause, int variable)
    {
        clause[0] = variable;
        Draw(clause[1..], variable - 1);
        foreach (ref var literal in clause[1..])
        {
            literal = -Math.Abs(literal);
        }

        random.Shuffle(clause);
    }

    /// <summary>One literal for each variable, in order.</summary>
    public int[] DrawAssignment() =>
        [.. Enumerable.Range(1, variables).Select(variable => random.NextBool() ? variable : -variable)];

    /// <summary>The numbers below <paramref name="count"/>, shuffled.</summary>
    public int[] DrawOrder(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle<int>(order);
        return order;
    }

    public void CheckCount(int clauses)
    {
        var most = (Array.MaxLength - 1) / width;
        if (clauses < 0 || clauses > most)
        {
            throw new ArgumentException($"The number of clauses must be from 0 to {most} at this width, not {clauses}.");
        }
    }

    /// <summary>A formula of as many clauses, each filled in by <paramref name="draw"/>.</summary>
    public Formula Collect(int clauses, Action<Span<int>> draw)
    {
        CheckCount(clauses);
        var literals = new int[clauses * width];
        var starts = new int[clauses + 1];
        for (var clause = 0; clause < clauses; clause++)
        {
            draw(literals.AsSpan(starts[clause], width));
            starts[clause + 1] = starts[clause] + width;
        }

        return new Formula(variables, literals, starts);
    }

    private void Draw(Span<int> clause, int highest)
    {
        drawn.Clear();
        for (var length = 0; length < clause.Length;)
        {
            var variable = 1 + random.Below(highest);
            if (width <= WidestScanned ? !clause[..length].ContainsAny(variable, -variable) : drawn.Add(variable))
            {
                clause[length++] = random.NextBool() ? variable : -variable;
            }
        }
    }
}
