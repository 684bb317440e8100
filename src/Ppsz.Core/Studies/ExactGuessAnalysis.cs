using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <summary>The expected guesses and the success probability, summed over all orders.</summary>
internal sealed class ExactGuessAnalysis(SearchContext context, RunLaw law) : ExactAnalysis(context)
{
    private GuessReport? report;

    protected override bool Evaluate()
    {
        report = new GuessReport(Context.Options.Heuristic, ChosenTau(), Exact: true)
        {
            SuccessProbability = law == RunLaw.R ? null : new Estimate(SuccessProbability()),
        };
        if (Lattice.HasSolution)
        {
            var order = Draw();
            report = WithExpectations(report) with { Order = law == RunLaw.R ? order : null };
        }
        else
        {
            Found(null);
        }

        return true;
    }

    protected override object? Findings() => report;

    private bool IsWanted(Lit literal) => law != RunLaw.OneSolution || Solution[literal.Variable] == literal.Value;

    private double ChanceUnderQ(int state, Lit literal) =>
        (Lattice.IsLiquid(state, literal.Variable) ? 0.5 : 1) / Lattice.FreeCount(state);

    private double Chance(int state, Lit literal) => law switch
    {
        RunLaw.Q => ChanceUnderQ(state, literal),
        RunLaw.R => 1.0 / Lattice.SatisfyingCount(state),
        _ => IsWanted(literal) ? 1.0 / Lattice.FreeCount(state) : 0,
    };

    private double SuccessProbability()
    {
        var reached = Lattice.Flow((state, literal) =>
            IsWanted(literal) ? (IsForced(state, literal) ? 1 : 0.5) / Lattice.FreeCount(state) : 0);
        return Lattice.Solutions.Sum(solution => reached[solution]);
    }

    private GuessReport WithExpectations(GuessReport start)
    {
        var (liquid, missed, first, divergence) =
            (new double[Variables], new double[Variables], new double[Variables], 0.0);
        Lattice.Flow(Chance, (state, literal, probability) =>
        {
            var variable = literal.Variable;
            liquid[variable] += Lattice.IsLiquid(state, variable) ? probability : 0;
            missed[variable] += Lattice.IsFrozen(state, variable) && !IsForced(state, literal) ? probability : 0;
            first[variable] += state == 0 ? probability : 0;
            divergence += law == RunLaw.R
                ? probability * Math.Log2(Chance(state, literal) / ChanceUnderQ(state, literal))
                : 0;
        });
        return start with
        {
            Guessed = new Estimate(liquid.Sum() + missed.Sum()),
            Liquid = new Estimate(liquid.Sum()),
            Missed = new Estimate(missed.Sum()),
            Divergence = law == RunLaw.R ? new Estimate(divergence) : null,
            Variables = [.. Enumerable.Range(0, Variables).Select(v =>
                new VariableGuesses(v + 1, liquid[v], missed[v], first[v]))],
        };
    }

    /// <summary>
    /// Sample-R. It returns the order, and the solution becomes the result's model unless one was given.
    /// </summary>
    private int[] Draw()
    {
        var (random, state, order) = (SeededRandom(), 0, new int[Variables]);
        foreach (ref var name in order.AsSpan())
        {
            var literal = Lattice.Satisfying(state).ElementAt(random.Below(Lattice.SatisfyingCount(state)));
            (name, state) = (literal.Variable + 1, Lattice.Extend(state, literal));
        }

        Found(law == RunLaw.OneSolution ? Solution : Lattice.ToModel(state));
        return order;
    }
}
