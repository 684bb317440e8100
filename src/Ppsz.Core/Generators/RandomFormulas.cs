using Ppsz.Core.Formulas;

namespace Ppsz.Core.Generators;

/// <summary>Seeded random k-CNFs. The same arguments give the same formula on every machine.</summary>
public static class RandomFormulas
{
    private const int WidestUnique = 20;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>
    /// The clauses for each variable at which about half of all large uniform formulas are satisfiable.
    /// </summary>
    public static double Threshold(int width) => width switch
    {
        <= 2 => 1,
        3 => 4.26,
        4 => 9.93,
        5 => 21.12,
        6 => 43.37,
        7 => 87.79,
        _ => Math.ScaleB(Ln2, width) - ((1 + Ln2) / 2),
    };

    /// <summary>Independent clauses, each of <paramref name="width"/> distinct variables with random signs.</summary>
    /// <exception cref="ArgumentException">The sizes are negative, too large, or do not fit together.</exception>
    public static Formula Uniform(int variables, int clauses, int width, long seed)
    {
        var source = new RandomClauses(variables, width, seed);
        return source.Collect(clauses, source.Draw);
    }

    /// <summary>Like <see cref="Uniform"/>, but only clauses that a hidden random assignment satisfies.</summary>
    /// <exception cref="ArgumentException">The sizes are negative, too large, or do not fit together.</exception>
    public static PlantedFormula Planted(int variables, int clauses, int width, long seed)
    {
        var source = new RandomClauses(variables, width, seed);
        var solution = source.DrawAssignment();
        return new PlantedFormula(source.Collect(clauses, clause => source.DrawSatisfied(clause, solution)), solution);
    }

    /// <summary>
    /// A formula with exactly one solution, by construction. Of the variables in a hidden random order, the first k
    /// have all 2^k − 1 clauses that the solution satisfies, and each later one has a critical clause with k − 1 random
    /// earlier ones. The other clauses are as in <see cref="Planted"/>, and all are shuffled.
    /// </summary>
    /// <param name="variables">n.</param>
    /// <param name="clauses">At least 2^k − 1 + n − k, or null for just so many.</param>
    /// <param name="width">k, at most 20.</param>
    /// <param name="seed">Any number.</param>
    /// <exception cref="ArgumentException">The sizes are negative, too large, or do not fit together.</exception>
    public static PlantedFormula Unique(int variables, int? clauses, int width, long seed)
    {
        var source = new RandomClauses(variables, width, seed);
        var core = width <= WidestUnique
            ? (1 << width) - 1
            : throw new ArgumentException(
                $"A unique solution takes 2^width clauses, so the width may be {WidestUnique} at most.");
        var needed = core + variables - width;
        var count = clauses ?? needed;
        if (count < needed)
        {
            throw new ArgumentException($"A unique solution takes at least {needed} clauses at this size, not {count}.");
        }

        source.CheckCount(count);
        var (solution, order, kinds) = (source.DrawAssignment(), source.DrawOrder(variables), source.DrawOrder(count));
        var made = 0;
        return new PlantedFormula(source.Collect(count, Make), solution);

        void Make(Span<int> clause)
        {
            var kind = kinds[made++];
            if (kind >= needed)
            {
                source.DrawSatisfied(clause, solution);
                return;
            }

            // First as places in the hidden order, counted from 1, and negative where the solution falsifies the
            // literal.
            if (kind < core)
            {
                for (var place = 0; place < width; place++)
                {
                    clause[place] = ((kind >> place) & 1) == 0 ? place + 1 : -place - 1;
                }
            }
            else
            {
                source.DrawCritical(clause, kind - core + width + 1);
            }

            foreach (ref var literal in clause)
            {
                literal = Math.Sign(literal) * solution[order[Math.Abs(literal) - 1]];
            }
        }
    }
}

/// <summary>A generated formula, and the solution that it was built around.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Solution">One literal for each variable, in order.</param>
public sealed record PlantedFormula(Formula Formula, IReadOnlyList<int> Solution);
