using System.Numerics;
using Ppsz.Core.Bounds;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <param name="Tau">Hertli's s.</param>
/// <param name="S">The most often that a frozen variable is guessed at this s: 1 − R_d, which tends to S_k.</param>
/// <param name="Cost">c(F), the sum of the variables' costs.</param>
/// <param name="Bound">2^−c(F).</param>
/// <param name="SuccessProbability">
/// That of one try of <c>hertli</c>, which by Theorem 15 is at least the bound.
/// </param>
/// <param name="Variables">c(F, x) for each variable.</param>
/// <param name="Solutions">p(F, α) for each solution.</param>
internal sealed record CostReport(
    int Tau,
    double S,
    double Cost,
    double Bound,
    double SuccessProbability,
    VariableCost[] Variables,
    WeightedSolution[] Solutions);

internal sealed record VariableCost(int Variable, bool Frozen, double Cost);

/// <summary>A solution, and the probability that <c>AssignSL</c> returns it.</summary>
internal sealed record WeightedSolution(int[] Solution, double Probability);

/// <summary>Hertli's Definitions 12 and 14, one solution at a time.</summary>
internal sealed class CostAnalysis : ExactAnalysis
{
    [NotSaved]
    private readonly int[] solutions;

    [NotSaved]
    private readonly double[] assignSl;

    private readonly double[] guessed;
    private int next;

    public CostAnalysis(SearchContext context)
        : base(context)
    {
        (solutions, guessed) = ([.. Lattice.Solutions], new double[Variables]);
        assignSl = Lattice.Flow((state, _) => 1.0 / Lattice.SatisfyingCount(state));
    }

    protected override bool Evaluate()
    {
        if (next == solutions.Length)
        {
            Found(next == 0 ? null : Lattice.ToModel(solutions[0]));
            return true;
        }

        // p_guessed(F, x, α, s), weighted by p(F, α).
        var solution = solutions[next++];
        Lattice.Flow(
            (state, literal) => Lattice.Has(solution, literal) ? EagerChance(state, literal, rightGuess: 1) : 0,
            (state, literal, probability) =>
                guessed[literal.Variable] += Forced(state) == 0 ? assignSl[solution] * probability : 0);
        return false;
    }

    protected override object? Findings()
    {
        if (Verdict != Verdict.Satisfiable)
        {
            return null;
        }

        // A tree of depth 1 is a single clause, so any s reaches that depth.
        var share = 1 - Cutoff.ForcedChance(Context.K, Math.Max(1, Cutoff.Depth(Context.K, Context.Tau)));
        VariableCost[] costs = [.. guessed.Select((chance, variable) => Lattice.IsFrozen(0, variable)
            ? new VariableCost(variable + 1, Frozen: true, chance)
            : new VariableCost(variable + 1, Frozen: false, share))];
        var cost = costs.Sum(variable => variable.Cost);
        var reached = Lattice.Flow((state, literal) => EagerChance(state, literal, rightGuess: 0.5));
        return new CostReport(
            Context.Tau,
            share,
            cost,
            Math.Pow(2, -cost),
            solutions.Sum(solution => reached[solution]),
            costs,
            [.. solutions.Select(solution =>
                new WeightedSolution(ToDimacs(Lattice.ToModel(solution)), assignSl[solution]))]);
    }

    protected override void SerializeWork(StateStream stream)
    {
        base.SerializeWork(stream);
        stream.Serialize(guessed.AsSpan());
        stream.Serialize(ref next);
    }

    /// <summary>Observation 9: take an implied literal while there is one, and else guess a random variable.</summary>
    private double EagerChance(int state, Lit literal, double rightGuess) => Forced(state) switch
    {
        0 => rightGuess / Lattice.FreeCount(state),
        var forced => literal.Variable == BitOperations.TrailingZeroCount(forced) ? 1 : 0,
    };
}
