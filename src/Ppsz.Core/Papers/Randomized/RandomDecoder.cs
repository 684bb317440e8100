using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>
/// Modify under a random order, with β(x) as the guess for x: Liu's Algorithm 1, <c>RandomDecode</c> of Scheder and
/// Steinberger, and Algorithm 2 of Hertli, Moser and Scheder.
/// </summary>
internal sealed class RandomDecoder : IAttempt
{
    private readonly TrialSource source;

    [NotSaved]
    private readonly PartialAssignment assignment;

    private readonly Modify modify;
    private readonly bool[] guesses;

    public RandomDecoder(ClauseSet clauses, Implication heuristic, TrialSource source)
    {
        this.source = source;
        guesses = new bool[clauses.VariableCount];
        assignment = new PartialAssignment(clauses, source.Meter);
        modify = new Modify(assignment, heuristic, variable => guesses[variable]);
    }

    public bool[] Solution => assignment.ToModel();

    public void Start(ReadOnlySpan<bool> beta)
    {
        beta.CopyTo(guesses);
        source.DrawOrder(modify.Order, guesses.Length);
        assignment.Undo(0);
        modify.Start();
    }

    public RunState Step() => modify.Step();

    public void Serialize(StateStream state)
    {
        state.Serialize(guesses.AsSpan());
        modify.Serialize(state);
    }
}
