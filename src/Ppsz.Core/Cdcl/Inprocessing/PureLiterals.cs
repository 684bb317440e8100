using Ppsz.Core.Formulas;

namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Removes the clauses of a literal whose negation occurs nowhere. The literal is not implied, so it goes on the
/// reconstruction stack and not into the proof.
/// </summary>
internal static class PureLiterals
{
    public static Lit? Find(WorkingFormula formula, int variable) =>
        (formula.CountOf(Lit.Of(variable, true)), formula.CountOf(Lit.Of(variable, false))) switch
        {
            ( > 0, 0) => Lit.Of(variable, true),
            (0, > 0) => Lit.Of(variable, false),
            _ => null,
        };

    public static IEnumerable<Pause> Remove(WorkingFormula formula, Lit pure)
    {
        formula.Reconstruction.Push(pure);
        return formula.RemoveClausesWith(pure);
    }
}
