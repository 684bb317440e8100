using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Makes a <see cref="CountingFormula"/>, a piece at a time. It borrows those of the solver's techniques that keep the
/// set of models, and eliminates variables where that keeps their number. Fewer variables and clauses mean a narrower
/// tree decomposition. Each technique has a budget that is linear in the formula.
/// </summary>
internal sealed class CountPreparation
{
    private const int MostRounds = 2;
    private const long LeastBudget = 20_000_000;

    private readonly ClauseSet clauses;
    private readonly bool keepsVariables;
    private readonly PausableWork work;

    [NotSaved]
    private readonly ClauseDatabase database = new(null);

    // A variable that stands for a class of equivalent literals counts if any of them does.
    [NotSaved]
    private readonly bool[] isProjected;

    private int pieces;

    public CountPreparation(ClauseSet clauses, bool[]? isProjected, bool keepsVariables)
    {
        (this.clauses, this.keepsVariables) = (clauses, keepsVariables);
        this.isProjected = [.. isProjected ?? Enumerable.Repeat(true, clauses.VariableCount)];
        work = new PausableWork(database, Passes());
    }

    /// <summary>Null until the work is done.</summary>
    [field: NotSaved]
    public CountingFormula? Result { get; private set; }

    /// <summary>Does one piece of the work, and returns its ticks.</summary>
    public long Advance()
    {
        var before = database.Ticks++;
        pieces++;
        if (!work.Advance(before + Meter.Allowance) && database.IsRefuted)
        {
            var images = Enumerable.Repeat(VariableMap.True, clauses.VariableCount);
            Result = new CountingFormula(new ClauseSet([], [], [0, 0]), [], [], [.. images]);
        }

        return database.Ticks - before;
    }

    /// <summary>The passes cannot be saved halfway, so loading does their pieces again.</summary>
    public void Serialize(StateStream state)
    {
        for (var done = state.Exchange(pieces); pieces < done;)
        {
            state.Cancellation.ThrowIfCancellationRequested();
            Advance();
        }
    }

    private long Limit(int perLiteral) => database.Ticks + LeastBudget + ((long)perLiteral * clauses.LiteralCount);

    private IEnumerable<IEnumerable<Pause>> Passes()
    {
        var reconstruction = new Reconstruction(database.Variables, canRestore: false);
        var analysis = new ConflictAnalysis(database, new Reduction(database, int.MaxValue));
        yield return Layouts.Load(database, clauses);
        for (var round = 1; ; round++)
        {
            yield return Layouts.Watch(database);
            database.PropagateRootUnits();
            if (database.IsRefuted)
            {
                yield break;
            }

            yield return new Probing(database, analysis).Run(Limit(perLiteral: 50));
            yield return Layouts.Unwatch(database);
            var rewriting = new Rewriting(database, reconstruction);
            yield return rewriting.Open();
            PassOnProjection();
            yield return new CountElimination(rewriting, isProjected, keepsVariables).Run(Limit(perLiteral: 300));
            if (round == MostRounds || rewriting.Formula.Changes == 0)
            {
                yield return new DeterminedVariables(rewriting.Formula, isProjected).Run(Limit(perLiteral: 100));
                yield return Finish();
                yield break;
            }
        }
    }

    private void PassOnProjection()
    {
        database.Ticks += 4L * isProjected.Length;
        for (var variable = 0; variable < isProjected.Length; variable++)
        {
            isProjected[database.Variables.Representative(Lit.Of(variable, true)).Variable] |= isProjected[variable];
        }
    }

    /// <summary>Numbers the variables that are left from 0, and decomposes their formula.</summary>
    private IEnumerable<Pause> Finish()
    {
        if (database.IsRefuted)
        {
            yield break;
        }

        var (variables, arena, builder) = (database.Variables, database.Arena, new ClauseSetBuilder());
        foreach (var unit in database.Trail.RootUnits)
        {
            variables.Fix(unit);
        }

        bool[] counts = [.. isProjected.Where((_, variable) => variables.IsActive(variable))];
        var numbers = variables.Renumber();
        database.Ticks += 30L * numbers.Length;
        for (var clause = 0; clause < arena.End; clause = arena.After(clause))
        {
            database.Ticks += 8 + (8 * arena.SizeOf(clause));
            if (!arena.IsRemoved(clause))
            {
                foreach (ref var literal in arena[clause])
                {
                    literal = Lit.Of(numbers[literal.Variable], literal.Value);
                }

                builder.Add(arena[clause]);
            }

            if (database.MustPause)
            {
                yield return default;
            }
        }

        var simplified = builder.Over(new int[counts.Length]);
        database.Ticks += 10L * simplified.LiteralCount;
        yield return default;

        var decomposition = new TreeDecomposition(simplified, counts, database);
        var order = new BranchingOrder(decomposition, counts, database);
        var limit = Limit(perLiteral: 300) + (5 * LeastBudget);
        foreach (var pause in decomposition.Run(limit).Concat(order.Run()))
        {
            yield return pause;
        }

        database.Ticks += 10L * numbers.Length;
        var images = Enumerable.Range(0, numbers.Length).Select(variable => variables.ImageOf(Lit.Of(variable, true)));
        Result = new CountingFormula(simplified, counts, order.Priorities, [.. images]);
    }
}
