using System.Diagnostics;
using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core;

/// <summary>
/// Answers many related queries on a formula that grows, and keeps what it has learned from one to the next. It has the
/// operations of IPASIR, the SAT competitions' interface for that. Literals are those of DIMACS, and a variable exists
/// as soon as it is used. The same calls give the same answers and ticks on any machine, unless a time limit or a
/// cancellation cuts one short. Use it from one thread at a time.
/// </summary>
public sealed class IncrementalSolver
{
    // Between two looks at the clock, which is about a millisecond.
    private const long SliceTicks = 1 << 19;

    private readonly QuerySolver solver;
    private readonly List<int> clause = [];
    private readonly List<int> assumptions = [];
    private QueryResult? answer;
    private HashSet<int>? failed;

    // The assumptions of a query that was cut short, for as long as the solver can go on with it.
    private int[]? unfinished;

    /// <summary>Makes a solver without clauses.</summary>
    public IncrementalSolver()
        : this(intervalDivisor: 1)
    {
    }

    internal IncrementalSolver(int intervalDivisor) =>
        solver = new(new CdclSettings { IntervalDivisor = intervalDivisor });

    /// <summary>The highest variable that has been in a clause or a query, or frozen.</summary>
    public int VariableCount => solver.VariableCount;

    /// <summary>The work of all queries so far, in a unit that does not depend on hardware.</summary>
    public long Ticks => solver.Ticks;

    /// <summary>The conflicts of all queries so far.</summary>
    public long Conflicts => solver.Conflicts;

    /// <summary>The most ticks for each call of <see cref="Solve"/>. Unlike a time limit, it is reproducible.</summary>
    public long? TickLimit { get; set; }

    /// <summary>The most time for each call of <see cref="Solve"/>.</summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>
    /// Gets the unit clauses and the best short clauses that the solver learns. They follow from the clauses alone,
    /// whatever was assumed. It is called during <see cref="Solve"/>, and must not use the solver.
    /// </summary>
    public Action<int[]>? OnLearned { get => solver.OnLearned; set => solver.OnLearned = value; }

    /// <summary>After a satisfiable query: one literal for each variable, in order. It has been checked.</summary>
    /// <exception cref="InvalidOperationException">The latest call that changed anything was no such query.</exception>
    public IReadOnlyList<int> Model => answer?.Model ?? throw NotAfter("satisfiable");

    /// <summary>
    /// After an unsatisfiable query: the assumptions that led to the conflict. They need not be the fewest possible.
    /// </summary>
    /// <exception cref="InvalidOperationException">The latest call that changed anything was no such query.</exception>
    public IReadOnlyList<int> FailedAssumptions => answer?.FailedAssumptions ?? throw NotAfter("unsatisfiable");

    /// <summary>Adds a literal to the clause that is being built, or with 0 ends that clause.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is beyond <see cref="Formula.MaxVariable"/>.</exception>
    public void Add(int literal)
    {
        if (literal == 0)
        {
            AddChecked(CollectionsMarshal.AsSpan(clause));
            clause.Clear();
            return;
        }

        Check(literal);
        clause.Add(literal);
        answer = null;
    }

    /// <summary>Adds a whole clause for good. It has no 0 at its end.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A literal is 0 or beyond <see cref="Formula.MaxVariable"/>.
    /// </exception>
    public void AddClause(params ReadOnlySpan<int> literals)
    {
        Check(literals);
        AddChecked(literals);
    }

    /// <summary>Makes literals true for the next call of <see cref="Solve"/> alone.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A literal is 0 or beyond <see cref="Formula.MaxVariable"/>.
    /// </exception>
    public void Assume(params ReadOnlySpan<int> literals)
    {
        Check(literals);
        assumptions.AddRange(literals);
        answer = null;
    }

    /// <summary>
    /// Says that later clauses or assumptions will use a variable, so that it is not simplified away and brought back.
    /// This only ever saves time.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is 0 or beyond <see cref="Formula.MaxVariable"/>.</exception>
    public void Freeze(int variable)
    {
        Check(variable);
        solver.Freeze(variable);
        (answer, unfinished) = (null, null);
    }

    /// <summary>
    /// Decides whether the clauses and the assumptions can all be true, and then forgets the assumptions. At a limit,
    /// or when it is cancelled, the verdict is unknown. To go on where it stopped, assume the same literals again and
    /// call this once more.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// A clause that <see cref="Add"/> began has not been ended.
    /// </exception>
    public Verdict Solve(CancellationToken cancellation = default)
    {
        if (clause.Count > 0)
        {
            throw new InvalidOperationException("The last clause has not been ended with Add(0).");
        }

        var (start, end) =
            (Stopwatch.GetTimestamp(), Ticks + Math.Min(TickLimit ?? long.MaxValue, long.MaxValue - Ticks));
        if (unfinished is null || !unfinished.SequenceEqual(assumptions))
        {
            solver.Ask(unfinished = [.. assumptions]);
        }

        assumptions.Clear();
        (answer, failed) = (null, null);
        while (answer is null && Ticks < end
            && !cancellation.IsCancellationRequested && !(Stopwatch.GetElapsedTime(start) >= TimeLimit))
        {
            answer = solver.Solve(Math.Min(end, Ticks + SliceTicks));
        }

        unfinished = answer is null ? unfinished : null;
        return answer?.Verdict ?? Verdict.Unknown;
    }

    /// <summary>
    /// Whether a literal is true in the <see cref="Model"/>. A variable that was never used is false.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public bool Value(int literal)
    {
        Check(literal);
        return Math.Abs(literal) <= Model.Count ? Model[Math.Abs(literal) - 1] == literal : literal < 0;
    }

    /// <summary>Whether a literal is one of the <see cref="FailedAssumptions"/>.</summary>
    /// <exception cref="InvalidOperationException">The latest query was not unsatisfiable.</exception>
    public bool Failed(int literal)
    {
        var all = FailedAssumptions;
        return (failed ??= [.. all]).Contains(literal);
    }

    private static void Check(params ReadOnlySpan<int> literals)
    {
        foreach (var literal in literals)
        {
            if (literal is 0 or > Formula.MaxVariable or < -Formula.MaxVariable)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(literals), literal,
                    $"A literal is a number from 1 to {Formula.MaxVariable}, or its negative.");
            }
        }
    }

    private static InvalidOperationException NotAfter(string verdict) =>
        new($"This can be read only after Solve has answered {verdict}, and before anything more is added or assumed.");

    private void AddChecked(ReadOnlySpan<int> literals)
    {
        solver.AddClause(literals);
        (answer, unfinished) = (null, null);
    }
}
