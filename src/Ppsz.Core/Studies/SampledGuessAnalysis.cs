using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Papers;
using Ppsz.Core.Questions;
using Ppsz.Core.Search;

namespace Ppsz.Core.Studies;

/// <summary>
/// Estimates the expected guesses from runs that P∞ keeps on the way to a solution. The success probability is the mean
/// of 2^−J over them (Scheder and Steinberger, Equation (6)), so even a tiny one needs no lucky try.
/// </summary>
internal sealed class SampledGuessAnalysis : AnalysisEngine
{
    private const int DefaultSamples = 1000;

    private readonly RunLaw law;
    private readonly int samples;
    private readonly Implication heuristic;
    private readonly PartialAssignment assignment;

    // The run's order so far, then the variable in question, then the other free ones.
    private readonly int[] order;

    // A solution that extends the assignment. The variable is liquid if there is another with its other value.
    private bool[] guide = [];
    private SplitMix random;
    private Phase phase;
    private (int Liquid, int Missed) run;
    private (RunningMean Guessed, RunningMean Liquid, RunningMean Missed, RunningMean Success) means;

    public SampledGuessAnalysis(SearchContext context, RunLaw law)
        : base(context)
    {
        (this.law, samples, random) = (law, context.Options.Samples ?? DefaultSamples, SeededRandom());
        (heuristic, assignment) = (ChosenHeuristic(), new PartialAssignment(Clauses, Meter));
        order = [.. Enumerable.Range(0, Variables)];
    }

    private enum Phase
    {
        Choosing,
        AskingHeuristic,
        AskingSearch,
    }

    public override SearchProgress Progress =>
        new() { Explored = (double)means.Guessed.Count / samples, Tries = means.Guessed.Count };

    protected override bool Advance()
    {
        if (Verdict == Verdict.Unknown)
        {
            return FindsNoSolution();
        }

        guide = guide.Length == 0 ? Solution : guide;
        if (assignment.Count == Variables)
        {
            EndRun();
        }
        else
        {
            Continue();
        }

        return means.Guessed.Count == samples;
    }

    protected override object Findings()
    {
        var success = Verdict == Verdict.Unsatisfiable ? new Estimate(0) : means.Success.ToEstimate(0, 1);
        return new GuessReport(Context.Options.Heuristic, ChosenTau(), Exact: Verdict == Verdict.Unsatisfiable)
        {
            Samples = means.Guessed.Count,
            Guessed = means.Guessed.ToEstimate(0, Variables),
            Liquid = means.Liquid.ToEstimate(0, Variables),
            Missed = means.Missed.ToEstimate(0, Variables),
            SuccessProbability = law == RunLaw.R ? null : success,
            Order = law == RunLaw.R && means.Guessed.Count == samples
                ? Array.ConvertAll(order, variable => variable + 1)
                : null,
        };
    }

    protected override void SerializeWork(StateStream state)
    {
        state.Serialize(heuristic.Bookmark);
        assignment.Serialize(state);
        state.Serialize(order.AsSpan());
        state.SerializeArray(ref guide);
        state.Serialize(ref random);
        state.Serialize(ref phase);
        state.Serialize(ref run);
        state.Serialize(ref means);
    }

    private void Continue()
    {
        ref var variable = ref order[assignment.Count];
        var literal = Lit.Of(variable, guide[variable]);
        if (phase == Phase.Choosing)
        {
            ref var other = ref order[assignment.Count + random.Below(Variables - assignment.Count)];
            (variable, other, phase) = (other, variable, Phase.AskingHeuristic);
        }
        else if (phase == Phase.AskingHeuristic && heuristic.TryDecide(variable, assignment.Values, out var implied))
        {
            phase = Phase.AskingSearch;
            if (implied is not null)
            {
                TakeFrozen(literal, isMissed: false);
            }
        }
        else if (phase == Phase.AskingSearch && TryFind([.. assignment.Trail, ~literal], out var alternative))
        {
            if (alternative is null)
            {
                TakeFrozen(literal, isMissed: true);
                return;
            }

            guide = law != RunLaw.OneSolution && random.NextBool() ? alternative : guide;
            assignment.Add(Lit.Of(variable, guide[variable]));
            (run.Liquid, phase) = (run.Liquid + 1, Phase.Choosing);
        }
    }

    private void TakeFrozen(Lit literal, bool isMissed)
    {
        // R draws a literal, and only one of a frozen variable's two will do.
        phase = Phase.Choosing;
        if (law != RunLaw.R || random.NextBool())
        {
            assignment.Add(literal);
            run.Missed += isMissed ? 1 : 0;
        }
    }

    private void EndRun()
    {
        means.Guessed.Add(run.Liquid + run.Missed);
        means.Liquid.Add(run.Liquid);
        means.Missed.Add(run.Missed);
        means.Success.Add(Math.ScaleB(1, -run.Missed - (law == RunLaw.OneSolution ? run.Liquid : 0)));
        Found(guide);
        assignment.Undo(0);
        run = default;
    }
}
