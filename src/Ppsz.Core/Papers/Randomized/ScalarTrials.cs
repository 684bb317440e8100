using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;

namespace Ppsz.Core.Papers;

/// <summary>A way from a random assignment β to a solution.</summary>
internal interface IAttempt
{
    /// <summary>The solution, after <see cref="RunState.Solved"/>.</summary>
    bool[] Solution { get; }

    void Start(ReadOnlySpan<bool> beta);

    RunState Step();

    void Serialize(StateStream stream);
}

/// <summary>
/// One try at a time: it draws β and hands it to each attempt in turn. With PPSZ and then a walk, that is <c>Comb</c>
/// (Hertli, Moser and Scheder, Algorithm 4).
/// </summary>
internal sealed class ScalarTrials(ClauseSet clauses, TrialSource source, params IAttempt[] attempts) : ITrials
{
    private readonly bool[] beta = new bool[clauses.VariableCount];
    private int current;
    private bool isStarted;

    public long Tries { get; private set; }

    public bool[]? Step()
    {
        if (!isStarted)
        {
            Start();
        }

        var attempt = attempts[current];
        var state = attempt.Step();
        if (state == RunState.Solved)
        {
            (current, isStarted, Tries) = (0, false, Tries + 1);
            return attempt.Solution;
        }

        if (state == RunState.Failed)
        {
            (current, isStarted) = ((current + 1) % attempts.Length, false);
            Tries += current == 0 ? 1 : 0;
        }

        return null;
    }

    public void Serialize(StateStream stream)
    {
        stream.Serialize(beta.AsSpan());
        stream.Serialize(ref current);
        stream.Serialize(ref isStarted);
        Tries = stream.Exchange(Tries);
        Array.ForEach(attempts, attempt => attempt.Serialize(stream));
    }

    private void Start()
    {
        if (current == 0)
        {
            foreach (ref var value in beta.AsSpan())
            {
                value = source.Random.NextBool();
            }
        }

        source.Meter.Ticks += beta.Length;
        attempts[current].Start(beta);
        isStarted = true;
    }
}
