namespace Ppsz.Core.Formulas;

/// <summary>
/// A CNF formula exactly as it was submitted: DIMACS literals, in their order, with any repeats and tautologies.
/// Models and proofs are checked against this. It is immutable and safe to share between threads.
/// </summary>
public sealed class Formula
{
    /// <summary>The highest variable that any formula may have.</summary>
    public const int MaxVariable = (1 << 29) - 1;

    private readonly ReadOnlyMemory<int> literals;
    private readonly ReadOnlyMemory<int> starts;

    /// <summary>Takes over the memory: clause i is <c>literals[starts[i]..starts[i + 1]]</c>.</summary>
    internal Formula(int variableCount, ReadOnlyMemory<int> literals, ReadOnlyMemory<int> starts)
    {
        VariableCount = variableCount;
        this.literals = literals;
        this.starts = starts;
        var bounds = starts.Span;
        for (var clause = 1; clause < bounds.Length; clause++)
        {
            Width = Math.Max(Width, bounds[clause] - bounds[clause - 1]);
        }
    }

    /// <summary>The declared or the highest variable, whichever is greater.</summary>
    public int VariableCount { get; }

    /// <summary>The number of clauses.</summary>
    public int ClauseCount => starts.Length - 1;

    /// <summary>The number of literals in all clauses together.</summary>
    public int LiteralCount => literals.Length;

    /// <summary>The number of literals in the widest clause.</summary>
    public int Width { get; }

    internal ReadOnlySpan<int> Literals => literals.Span;

    internal ReadOnlySpan<int> Starts => starts.Span;

    /// <summary>The literals of a clause, counted from 0.</summary>
    public ReadOnlySpan<int> this[int clause] => Literals[Starts[clause]..Starts[clause + 1]];

    /// <summary>Makes a formula over at least <paramref name="variableCount"/> variables.</summary>
    /// <exception cref="ArgumentException">A literal is 0 or beyond <see cref="MaxVariable"/>.</exception>
    public static Formula FromClauses(IEnumerable<IEnumerable<int>> clauses, int variableCount = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variableCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(variableCount, MaxVariable);
        List<int> literals = [];
        List<int> starts = [0];
        foreach (var clause in clauses)
        {
            foreach (var literal in clause)
            {
                if (literal is 0 or > MaxVariable or < -MaxVariable)
                {
                    throw new ArgumentException($"Clause {starts.Count} has {literal}, which is no literal.", nameof(clauses));
                }

                variableCount = Math.Max(variableCount, Math.Abs(literal));
                literals.Add(literal);
            }

            starts.Add(literals.Count);
        }

        return new Formula(variableCount, literals.ToArray(), starts.ToArray());
    }

    /// <summary>This formula followed by one unit clause for each of <paramref name="assumed"/>.</summary>
    /// <exception cref="ArgumentException">A literal names no variable of this formula.</exception>
    public Formula Assuming(IReadOnlyList<int> assumed)
    {
        if (assumed.Count == 0)
        {
            return this;
        }

        if (!assumed.All(HasVariableOf))
        {
            throw new ArgumentException("An assumed literal names no variable of the formula.", nameof(assumed));
        }

        int[] moreLiterals = [.. Literals, .. assumed];
        int[] moreStarts = [.. Starts, .. Enumerable.Range(LiteralCount + 1, assumed.Count)];
        return new Formula(VariableCount, moreLiterals, moreStarts);
    }

    /// <summary>
    /// Whether <paramref name="model"/> lists one literal for each variable, in order, and satisfies every clause.
    /// </summary>
    public bool IsSatisfiedBy(IReadOnlyList<int> model)
    {
        if (model.Count != VariableCount)
        {
            return false;
        }

        for (var variable = 1; variable <= VariableCount; variable++)
        {
            if (model[variable - 1] != variable && model[variable - 1] != -variable)
            {
                return false;
            }
        }

        for (var clause = 0; clause < ClauseCount; clause++)
        {
            if (!Satisfies(model, this[clause]))
            {
                return false;
            }
        }

        return true;
    }

    internal bool HasVariableOf(int literal) => literal != 0 && literal <= VariableCount && literal >= -VariableCount;

    private static bool Satisfies(IReadOnlyList<int> model, ReadOnlySpan<int> clause)
    {
        foreach (var literal in clause)
        {
            if (model[Math.Abs(literal) - 1] == literal)
            {
                return true;
            }
        }

        return false;
    }
}
