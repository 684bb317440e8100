using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Structure;

/// <summary>
/// What is left of a formula without the variables that occur in XOR constraints alone: its plain clauses, and
/// equations over their variables. Where parity was the hard part, a short run of clause learning decides it.
/// </summary>
internal sealed class Remainder(ClauseSet input, XorFinder finder, Effort effort)
{
    private const long Piece = 1 << 16;

    public Answer Answer { get; private set; }

    /// <summary>After a satisfiable answer, values that satisfy the plain clauses and the equations.</summary>
    public bool[] Values { get; private set; } = [];

    /// <summary>After an unsatisfiable answer, the equations that it needed.</summary>
    public List<Xor> Used { get; private set; } = [];

    /// <summary>Decides it within so many ticks, or leaves the answer unknown.</summary>
    /// <param name="equations">They are assumed, so that a refutation tells which it needs.</param>
    /// <param name="trees">Turns them into clauses.</param>
    /// <param name="log">Gets the lemmas. The equations must then stand in the proof.</param>
    /// <param name="budget">The ticks for the search.</param>
    public IEnumerable<Pause> Solve(List<Xor> equations, XorTrees trees, ProofLog? log, long budget)
    {
        var (clauses, literals) = (new ClauseSetBuilder(), new List<Lit>());
        foreach (var equation in equations)
        {
            literals.Add(trees.LiteralOf(equation));
            if (effort.Spend(10))
            {
                yield return default;
            }
        }

        foreach (var clause in PlainClauses().Concat(trees.Definitions(literals)))
        {
            clauses.Add(clause);
            if (effort.Spend(20 + (10L * clause.Length)))
            {
                yield return default;
            }
        }

        effort.Ticks += input.ClauseCount + (20L * trees.VariableCount);
        var formula = clauses.Over([.. Enumerable.Range(1, trees.VariableCount)]);
        var solver = new CdclSolver(new CdclSettings { Simplifies = false }, log, formula);
        solver.Assume([.. literals]);
        Answer = Answer.Unknown;
        for (var counted = 0L; Answer == Answer.Unknown && counted < budget; counted = solver.Ticks)
        {
            Answer = solver.Solve(solver.Ticks + Piece);
            if (effort.Spend(solver.Ticks - counted))
            {
                yield return default;
            }
        }

        Values = Answer == Answer.Satisfiable ? solver.Model()[..input.VariableCount] : [];
        var failed = Answer == Answer.Unsatisfiable ? solver.FailedAssumptions.ToHashSet() : [];
        Used = [.. equations.Where((_, place) => failed.Remove(literals[place]))];
    }

    private IEnumerable<Lit[]> PlainClauses() =>
        Enumerable.Range(0, input.VariableCount).Where(variable => finder.Values[variable] is not null)
            .Select(variable => new[] { Lit.Of(variable, finder.Values[variable] is true) })
            .Concat(Enumerable.Range(0, input.ClauseCount).Where(finder.IsPlain).Select(at => input[at].ToArray()));
}
