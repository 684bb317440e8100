using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Transformations;

namespace Ppsz.Core.Cdcl;

/// <summary>
/// Runs the solver's inprocessing once, for a search of another kind. The input implies all clauses of the result,
/// which has no unit clauses and perhaps no clauses at all.
/// </summary>
internal sealed class Preprocessor : ITransformation
{
    private const long LeastBudget = 200_000_000;
    private const long BudgetPerLiteral = 40;

    private readonly ClauseSet input;
    private readonly VariableMap variables;
    private readonly Reconstruction reconstruction;

    // Both are let go when the work is done, since they hold a copy of the formula.
    private (ClauseDatabase Database, PausableWork Passes)? work;

    /// <param name="input">The formula to shrink.</param>
    /// <param name="proof">A log over the input's names. The result's clauses stand in it at the end.</param>
    /// <param name="limits">How far the elimination of a variable may go.</param>
    public Preprocessor(ClauseSet input, ProofLog? proof, EliminationLimits limits)
    {
        this.input = input;
        var database = new ClauseDatabase(proof);
        variables = database.Variables;
        reconstruction = new Reconstruction(variables, canRestore: false);
        work = (database, new PausableWork(database, Passes(database, limits)));
    }

    public long Ticks { get; private set; }

    public bool IsDone => work is null;

    public ClauseSet? Result { get; private set; }

    public static TransformationInfo Within(EliminationLimits limits) =>
        new(Preserves.Satisfiability, ProofSteps.Implied, (input, proof) => new Preprocessor(input, proof, limits));

    public void Advance(long until, CancellationToken cancellation)
    {
        while (work is var (database, passes) && Ticks < until)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!passes.Advance(until))
            {
                Result = database.IsRefuted ? null : Result ?? Export(database, cancellation);
                database.Ticks += 1 + (16L * (Result?.LiteralCount ?? 0));
                work = null;
            }

            Ticks = database.Ticks;
        }
    }

    public bool[] ModelOfInput(bool[] values, SplitMix? random = null) =>
        reconstruction.Extend(variables, variable => values[variable], reconstruction.Height, random);

    private IEnumerable<IEnumerable<Pause>> Passes(ClauseDatabase database, EliminationLimits limits)
    {
        yield return Layouts.Load(database, input);
        var rewriting = new Rewriting(database, reconstruction);
        yield return rewriting.Open();
        var budget = LeastBudget + (BudgetPerLiteral * input.LiteralCount);
        yield return new EliminationPass(rewriting, limits).Run(database.Ticks + budget);
        yield return Layouts.Renumber(rewriting.Formula);
        Result = rewriting.Formula.Changes == 0 && database.VariableCount == input.VariableCount ? input : null;
    }

    private ClauseSet Export(ClauseDatabase database, CancellationToken cancellation)
    {
        var (arena, clauses, size) = (database.Arena, 0, 0);
        for (var clause = 0; clause < arena.End; clause = arena.After(clause))
        {
            (clauses, size) = arena.IsRemoved(clause) ? (clauses, size) : (clauses + 1, size + arena.SizeOf(clause));
        }

        var (literals, starts) = (new Lit[size], new int[clauses + 1]);
        for (int clause = 0, count = 0; count < clauses; clause = arena.After(clause))
        {
            if (!arena.IsRemoved(clause))
            {
                arena[clause].CopyTo(literals.AsSpan(starts[count]));
                starts[count + 1] = starts[count++] + arena.SizeOf(clause);
            }
        }

        var names = Enumerable.Range(0, database.VariableCount)
            .Select(variable => input.Names[variables.ExternalOf(Lit.Of(variable, true)).Variable]);
        return new ClauseSet([.. names], literals, starts, cancellation);
    }
}
