using System.Runtime.InteropServices;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Questions;

/// <summary>
/// Adds to a projection the variables that it determines. That keeps the count, and lets the search branch on them,
/// which it must to cut a circuit whose inputs are projected. By Padoa's method (see Lagniez, Lonca and Marquis, 2016)
/// they are those on which two models with the same projection cannot differ. Each costs one question to a solver that
/// has two copies of the formula, and stays as it is if the answer takes too long.
/// </summary>
internal sealed class DeterminedVariables(Occurrences formula, bool[] isProjected)
{
    private const int LeastQuestions = 8;
    private const long Piece = Meter.Allowance / 4;

    private readonly CdclSolver solver = new(new CdclSettings { Simplifies = false, IsIncremental = true });

    // For each variable that occurs, the solver's variable in the first copy and in the second.
    private readonly (int First, int Second)[] copies = new (int, int)[formula.VariableCount];
    private readonly List<int> candidates = [];
    private readonly List<Lit> copied = [];

    /// <summary>Works until it has asked about all variables or the ticks have reached the limit.</summary>
    public IEnumerable<Pause> Run(long limit) => Copy().Concat(Ask(limit));

    private IEnumerable<Pause> Copy()
    {
        var count = 0;
        for (var variable = 0; variable < formula.VariableCount; variable++)
        {
            if (formula.CountOf(variable) > 0)
            {
                copies[variable] = (count, isProjected[variable] ? count : count + 1);
                count = copies[variable].Second + 1;
                if (!isProjected[variable])
                {
                    candidates.Add(variable);
                }
            }
        }

        solver.AddVariables(count);
        formula.Ticks += 4L * formula.VariableCount;
        for (var clause = 0; clause < formula.Arena.End && candidates.Count > 0; clause = formula.Arena.After(clause))
        {
            if (!formula.Arena.IsRemoved(clause))
            {
                Add(formula.Arena[clause], isSecond: false);
                Add(formula.Arena[clause], isSecond: true);
            }

            if (formula.MustPause)
            {
                yield return default;
            }
        }
    }

    private void Add(ReadOnlySpan<Lit> clause, bool isSecond)
    {
        formula.Ticks += 20 + (10 * clause.Length);
        copied.Clear();
        foreach (var literal in clause)
        {
            var (first, second) = copies[literal.Variable];
            copied.Add(Lit.Of(isSecond ? second : first, literal.Value));
        }

        solver.AddClause(CollectionsMarshal.AsSpan(copied));
    }

    private IEnumerable<Pause> Ask(long limit)
    {
        var (ticksEach, charged) = ((limit - formula.Ticks) / LeastQuestions, 0L);
        foreach (var variable in candidates.TakeWhile(_ => formula.Ticks < limit))
        {
            var (first, second) = (Lit.Of(copies[variable].First, true), Lit.Of(copies[variable].Second, true));
            solver.Assume(first, ~second);
            for (var end = formula.Ticks + ticksEach; solver.Answer == Answer.Unknown && formula.Ticks < end;)
            {
                solver.Solve(solver.Ticks + Piece);
                (formula.Ticks, charged) = (formula.Ticks + 20 + solver.Ticks - charged, solver.Ticks);
                if (formula.MustPause)
                {
                    yield return default;
                }
            }

            if (solver.Answer == Answer.Unsatisfiable)
            {
                isProjected[variable] = true;
                solver.AddClause(~first, second);
                solver.AddClause(first, ~second);
            }
        }
    }
}
