namespace Ppsz.Core.Cdcl.Inprocessing;

/// <summary>
/// Applies the techniques in rounds, until they find little more or their budget, linear in the formula, is spent.
/// </summary>
internal sealed class Rounds
{
    private const long LeastBudget = 150_000_000;
    private const long BudgetPerLiteral = 20;

    private readonly WorkingFormula formula;
    private readonly UnitPropagation units;
    private readonly EquivalentLiterals equivalences;
    private readonly Subsumption subsumption;
    private readonly VariableElimination elimination;
    private readonly int mostGrowth;
    private readonly long budget;

    public Rounds(WorkingFormula formula, int width, int mostGrowth)
    {
        this.formula = formula;
        this.mostGrowth = mostGrowth;
        var marks = new LiteralMarks(formula.VariableCount);
        units = new UnitPropagation(formula);
        equivalences = new EquivalentLiterals(formula, marks);
        subsumption = new Subsumption(formula, marks);
        elimination = new VariableElimination(formula, marks, width, mostGrowth);
        budget = LeastBudget + (BudgetPerLiteral * formula.LiteralCount);
    }

    private bool MayGoOn => !formula.IsRefuted && formula.Ticks < budget;

    /// <summary>Leaves no pending units.</summary>
    public IEnumerable<Pause> Run()
    {
        var work = formula.Compact().Concat(units.Run());
        for (var isWorthAPass = true; ;)
        {
            var changes = formula.Changes;
            if (isWorthAPass)
            {
                formula.Fresh = 0;
                work = work.Concat(equivalences.Run()).Concat(units.Run());
            }

            foreach (var pause in work.Concat(WorkOffQueues()))
            {
                yield return pause;
            }

            isWorthAPass = formula.Changes - changes > formula.ClauseCount / 50;
            if (!MayGoOn || (!isWorthAPass && elimination.Growth == mostGrowth))
            {
                yield break;
            }

            work = isWorthAPass ? [] : elimination.Relax();
        }
    }

    /// <summary>
    /// Eliminates variables, and after each lets the cheaper techniques catch up with what has changed.
    /// </summary>
    private IEnumerable<Pause> WorkOffQueues()
    {
        while (!formula.IsRefuted && (MayGoOn || formula.Units.Count > 0))
        {
            IEnumerable<Pause>? longWork = null;
            if (formula.Units.Count > 0)
            {
                longWork = units.Run();
            }
            else if (formula.IsCrowded)
            {
                longWork = formula.Compact();
            }
            else if (formula.Fresh < formula.Store.End)
            {
                subsumption.TryNext();
            }
            else if (formula.TryTakeTouched(out var touched))
            {
                elimination.Schedule(touched);
            }
            else if (elimination.TakeNext() is not { } variable)
            {
                yield break;
            }
            else if (PureLiterals.Find(formula, variable) is { } pure)
            {
                longWork = PureLiterals.Remove(formula, pure);
            }
            else
            {
                elimination.TryToEliminate(variable);
            }

            foreach (var pause in longWork ?? [])
            {
                yield return pause;
            }

            if (formula.EndPiece())
            {
                yield return default;
            }
        }
    }
}
