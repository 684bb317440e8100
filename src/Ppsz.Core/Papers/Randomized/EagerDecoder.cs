using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>Hertli's Algorithm 2: it sets every implied literal at once, and guesses only when none is left.</summary>
internal sealed class EagerDecoder(ClauseSet clauses, Implication heuristic, TrialSource source) : IAttempt
{
    private readonly PartialAssignment assignment = new(clauses, source.Meter);
    private readonly bool[] guesses = new bool[clauses.VariableCount];
    private readonly List<int> order = [];
    private int position;

    // The variables are tested in a circle, until each has been tested since the last one got a value.
    private int tested;
    private int testsWithoutNews;

    public bool[] Solution => assignment.ToModel();

    public void Start(ReadOnlySpan<bool> beta)
    {
        beta.CopyTo(guesses);
        source.DrawOrder(order, guesses.Length);
        assignment.Undo(0);
        (position, testsWithoutNews) = (0, 0);
    }

    public RunState Step()
    {
        if (assignment.IsFalsifying || assignment.Count == guesses.Length)
        {
            return assignment.IsFalsifying ? RunState.Failed : RunState.Solved;
        }

        Lit? next = null;
        if (testsWithoutNews == guesses.Length)
        {
            var variable = order[position++];
            next = assignment.IsFree(variable) ? Lit.Of(variable, guesses[variable]) : null;
        }
        else if (!assignment.IsFree(tested) || heuristic.TryDecide(tested, assignment.Values, out next))
        {
            (tested, testsWithoutNews) = ((tested + 1) % guesses.Length, testsWithoutNews + 1);
        }

        if (next is { } literal)
        {
            assignment.Add(literal);
            testsWithoutNews = 0;
        }

        return RunState.Running;
    }

    public void Serialize(StateStream state)
    {
        assignment.Serialize(state);
        state.Serialize(heuristic.Bookmark);
        state.Serialize(guesses.AsSpan());
        state.Serialize(order);
        state.Serialize(ref position);
        state.Serialize(ref tested);
        state.Serialize(ref testsWithoutNews);
    }
}
