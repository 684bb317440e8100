using System.Collections;
using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// The clause-learning solver for a caller whose formula grows, in DIMACS literals. It keeps a copy of the clauses as
/// they were given, and checks every model against that by a check of its own, since a <see cref="Formula"/> cannot
/// grow.
/// </summary>
internal sealed class QuerySolver(CdclSettings settings)
{
    private static readonly Lit ClauseEnd = new(-1);

    private readonly CdclSolver solver = new(settings with { IsIncremental = true, Exports = true });

    // The solver numbers the variables that it adds itself among the caller's, so these translate both ways.
    private readonly List<int> numbers = [];
    private readonly List<int> names = [];

    private readonly List<Lit> clauses = [];
    private Lit[] assumed = [];

    public int VariableCount => numbers.Count;

    public long Ticks => solver.Ticks;

    public long Conflicts => solver.Conflicts;

    /// <summary>Gets the short clauses that the solver learns.</summary>
    [field: NotSaved]
    public Action<int[]>? OnLearned
    {
        get;
        set => (field, solver.SharesClauses) = (value, value is not null);
    }

    public void EnsureVariables(int count)
    {
        if (count > numbers.Count)
        {
            var (more, first) = (count - numbers.Count, solver.AddVariables(count - numbers.Count));
            names.AddRange(Enumerable.Repeat(0, first - names.Count));
            names.AddRange(Enumerable.Range(numbers.Count + 1, more));
            numbers.AddRange(Enumerable.Range(first, more));
        }
    }

    public void AddClause(ReadOnlySpan<int> clause)
    {
        var start = clauses.Count;
        foreach (var literal in clause)
        {
            clauses.Add(Import(literal));
        }

        solver.AddClause(CollectionsMarshal.AsSpan(clauses)[start..]);
        clauses.Add(ClauseEnd);
    }

    public void Freeze(int variable) => solver.Freeze(Import(variable).Variable);

    /// <summary>Starts a query. Adding anything ends it.</summary>
    public void Ask(IEnumerable<int> assumptions) => solver.Assume(assumed = [.. assumptions.Select(Import)]);

    /// <summary>Works on the query until <see cref="Ticks"/> has reached a number. Null means no answer yet.</summary>
    public QueryResult? Solve(long until)
    {
        var answer = solver.Solve(until);
        while (!solver.IsSimplifying && !solver.Outbox.IsEmpty)
        {
            var learned = solver.Outbox.Take(out _);
            if (OnLearned is not null && Array.ConvertAll(learned.ToArray(), Export) is var clause
                && !clause.Contains(0))
            {
                OnLearned(clause);
            }
        }

        return answer switch
        {
            Answer.Satisfiable => new(Verdict.Satisfiable, new Model(Checked(solver.Model()), numbers)),
            Answer.Unsatisfiable => new(Verdict.Unsatisfiable, null, [.. solver.FailedAssumptions.Select(Export)]),
            _ => null,
        };
    }

    public void Serialize(StateStream state)
    {
        solver.Serialize(state);
        state.Serialize(numbers);
        state.Serialize(names);
        state.Serialize(clauses);
        state.SerializeArray(ref assumed);
    }

    private Lit Import(int literal)
    {
        EnsureVariables(Math.Abs(literal));
        return Lit.Of(numbers[Math.Abs(literal) - 1], literal > 0);
    }

    /// <summary>0 for a variable of the solver's own.</summary>
    private int Export(Lit literal) =>
        literal.Variable >= names.Count ? 0 : literal.Value ? names[literal.Variable] : -names[literal.Variable];

    private bool[] Checked(bool[] values)
    {
        var (isModel, isSatisfied) =
            (Array.TrueForAll(assumed, literal => values[literal.Variable] == literal.Value), false);
        foreach (var literal in CollectionsMarshal.AsSpan(clauses))
        {
            if (literal == ClauseEnd)
            {
                (isModel, isSatisfied) = (isModel & isSatisfied, false);
            }
            else
            {
                isSatisfied |= values[literal.Variable] == literal.Value;
            }
        }

        return isModel ? values : throw Models.Wrong();
    }

    /// <summary>
    /// The solver's values as DIMACS literals. Most callers read only a few, so none is made in advance.
    /// </summary>
    private sealed class Model(bool[] values, List<int> numbers) : IReadOnlyList<int>
    {
        public int Count { get; } = numbers.Count;

        public int this[int index] =>
            index >= Count ? throw new ArgumentOutOfRangeException(nameof(index))
            : values[numbers[index]] ? index + 1
            : -index - 1;

        public IEnumerator<int> GetEnumerator() =>
            Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
