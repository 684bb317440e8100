using System.Collections;

namespace Ppsz.Core.Formulas;

/// <summary>
/// A formula as the algorithms see it: no clause repeats a variable, and the variables are numbered densely from 0,
/// leaving out those in no clause, which would only multiply the solutions. Immutable, so threads share it.
/// </summary>
internal sealed class ClauseSet
{
    private readonly Lit[] literals;
    private readonly int[] starts;
    private readonly int[] occurrences;
    private readonly int[] occurrenceStarts;
    private readonly Lazy<LongClauses> longClauses;

    /// <summary>Takes over the arrays: clause i is <c>literals[starts[i]..starts[i + 1]]</c>.</summary>
    public ClauseSet(int[] names, Lit[] literals, int[] starts, CancellationToken cancellation = default)
    {
        Names = names;
        this.literals = literals;
        this.starts = starts;
        longClauses = new(() => new LongClauses(this));
        occurrences = new int[literals.Length];
        occurrenceStarts = new int[(2 * names.Length) + 1];
        foreach (var literal in literals)
        {
            occurrenceStarts[literal.Code]++;
        }

        for (var code = 1; code < occurrenceStarts.Length; code++)
        {
            occurrenceStarts[code] += occurrenceStarts[code - 1];
        }

        for (var clause = ClauseCount - 1; clause >= 0; clause--)
        {
            cancellation.ThrowIfCancellationRequested();
            Width = Math.Max(Width, this[clause].Length);
            HasEmptyClause |= this[clause].IsEmpty;
            foreach (var literal in this[clause])
            {
                occurrences[--occurrenceStarts[literal.Code]] = clause;
            }
        }
    }

    public static ClauseSet Empty { get; } = new([], [], [0]);

    /// <summary>The DIMACS number of each variable.</summary>
    public int[] Names { get; }

    public int VariableCount => Names.Length;

    public int ClauseCount => starts.Length - 1;

    public int LiteralCount => literals.Length;

    public int Width { get; }

    public bool HasEmptyClause { get; }

    /// <summary>The index of the long clauses, which is made when it is first used. Null if there are none.</summary>
    public LongClauses? LongClauses => Width > LongClauses.LongestShort ? longClauses.Value : null;

    public ReadOnlySpan<Lit> this[int clause] => literals.AsSpan(starts[clause], starts[clause + 1] - starts[clause]);

    /// <summary>
    /// Drops repeated literals, tautologies and the variables that then occur nowhere. Keeps all orders.
    /// </summary>
    public static ClauseSet From(Formula formula, CancellationToken cancellation = default)
    {
        var literals = new Lit[formula.LiteralCount];
        var starts = new int[formula.ClauseCount + 1];

        // One bit for each literal stays in the cache on formulas where a number for each would not.
        var inClause = new BitArray(2 * formula.VariableCount);
        var (count, kept) = (0, 0);
        for (var clause = 0; clause < formula.ClauseCount; clause++)
        {
            cancellation.ThrowIfCancellationRequested();
            var tautology = false;
            foreach (var dimacs in formula[clause])
            {
                var literal = new Lit((2 * (Math.Abs(dimacs) - 1)) + (dimacs >>> 31));
                tautology |= inClause[(~literal).Code];
                if (!inClause[literal.Code])
                {
                    inClause[literal.Code] = true;
                    literals[count++] = literal;
                }
            }

            foreach (var literal in literals.AsSpan(starts[kept]..count))
            {
                inClause[literal.Code] = false;
            }

            if (tautology)
            {
                count = starts[kept];
            }
            else
            {
                starts[++kept] = count;
            }
        }

        Array.Resize(ref literals, count);
        Array.Resize(ref starts, kept + 1);
        return Renumbered([.. Enumerable.Range(1, formula.VariableCount)], literals, starts, cancellation);
    }

    /// <summary>
    /// Like the constructor, but first drops the variables that occur nowhere, rewriting <paramref name="literals"/>.
    /// </summary>
    public static ClauseSet Renumbered(int[] names, Lit[] literals, int[] starts, CancellationToken cancellation = default)
    {
        var numbers = new int[names.Length];
        foreach (var literal in literals)
        {
            numbers[literal.Variable] = 1;
        }

        List<int> usedNames = [];
        for (var variable = 0; variable < names.Length; variable++)
        {
            if (numbers[variable] != 0)
            {
                numbers[variable] = usedNames.Count;
                usedNames.Add(names[variable]);
            }
        }

        foreach (ref var literal in usedNames.Count < names.Length ? literals.AsSpan() : [])
        {
            literal = new Lit((2 * numbers[literal.Variable]) + (literal.Code & 1));
        }

        return new ClauseSet([.. usedNames], literals, starts, cancellation);
    }

    /// <summary>The same clauses and these units, with variable v named v + 1.</summary>
    public Formula ToFormula(IEnumerable<Lit> units)
    {
        return new Formula(VariableCount, Array.ConvertAll(literals, Dense), starts).Assuming([.. units.Select(Dense)]);

        static int Dense(Lit literal) => literal.Value ? literal.Variable + 1 : -literal.Variable - 1;
    }

    /// <summary>The same clauses, followed by these over the same variables.</summary>
    public ClauseSet With(IEnumerable<Lit[]> clauses)
    {
        var (added, ends) = (new List<Lit>(), new List<int>());
        foreach (var clause in clauses)
        {
            added.AddRange(clause);
            ends.Add(literals.Length + added.Count);
        }

        return new ClauseSet(Names, [.. literals, .. added], [.. starts, .. ends]);
    }

    /// <summary>The clauses that contain the literal, in ascending order.</summary>
    public ReadOnlySpan<int> ClausesWith(Lit literal) =>
        occurrences.AsSpan(occurrenceStarts[literal.Code]..occurrenceStarts[literal.Code + 1]);

    /// <summary>The literal for a DIMACS one, whose variable must be in the formula.</summary>
    public Lit FromDimacs(int literal) => Lit.Of(Array.BinarySearch(Names, Math.Abs(literal)), literal > 0);

    /// <summary>For models inside an analysis. An answer is checked against the <see cref="Formula"/> itself.</summary>
    public bool IsSatisfiedBy(ReadOnlySpan<bool> values)
    {
        var clause = 0;
        while (clause < ClauseCount && IsSatisfied(clause, values))
        {
            clause++;
        }

        return clause == ClauseCount;
    }

    public bool IsSatisfied(int clause, ReadOnlySpan<bool> values)
    {
        foreach (var literal in this[clause])
        {
            if (values[literal.Variable] == literal.Value)
            {
                return true;
            }
        }

        return false;
    }

    public int ToDimacs(Lit literal) => literal.Value ? Names[literal.Variable] : -Names[literal.Variable];
}
