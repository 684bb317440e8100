using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// Liu's section 4 as printed: n+1 instances take equal time slices, and each runs derandomized PPSZ, up to a cutoff,
/// on one partial assignment after the other. Instance n tries all assignments, so the search always ends with a
/// verdict.
/// </summary>
internal sealed class LiteralEngine : SequentialEngine
{
    private readonly int variables;
    private readonly long slice;
    private readonly DerandomizedPpsz ppsz;
    private readonly Func<int, int>? cutoff;

    // An instance is made when its first turn comes.
    private readonly List<LiteralInstance> instances;
    private int turn;
    private long lap = 1;
    private bool isEntered;

    /// <param name="context">The formula and τ.</param>
    /// <param name="cutoff">
    /// For tests: the most guesses for a number of free variables, in place of the proven q.
    /// </param>
    public LiteralEngine(SearchContext context, Func<int, int>? cutoff = null)
    {
        (variables, this.cutoff) = (context.Clauses.VariableCount, cutoff);

        // Well above the cost of restricting the formula again at the start of a turn.
        slice = 256 + (8L * context.Clauses.LiteralCount);
        ppsz = new DerandomizedPpsz(context, Meter, mostOrders: _ => long.MaxValue);
        instances = [new LiteralInstance(0, variables)];
    }

    public override SearchProgress Progress
    {
        get
        {
            var stride = ((instances.Count - 1) / InstancesProgress.SampleSize) + 1;
            var sample = instances.Where(instance => instance.Size % stride == 0).Select(instance => instance.Progress);
            return new SearchProgress { Instances = new(variables + 1, instances.Count, [.. sample]) };
        }
    }

    protected override Outcome? Step()
    {
        // A call of Modify is never interrupted. An instance that overran its slice skips turns until the others have
        // had as many ticks.
        var instance = instances[turn];
        if (!ppsz.IsModifying && (instance.IsFinished || instance.Ticks >= lap * slice))
        {
            PassTurn();
            return null;
        }

        var before = Meter.Ticks;
        var state = isEntered || Enter(instance) ? ppsz.Step() : RunState.Failed;
        instance.Ticks += 1 + Meter.Ticks - before;
        if (state == RunState.Solved)
        {
            return new Outcome.Satisfiable(ppsz.Assignment.ToModel(), new FoundBy("instance", turn));
        }

        instance.Position = ppsz.Position;
        if (state == RunState.Failed || instance.Position.Round > LastRound(instance))
        {
            instance.MoveOn(refuted: state == RunState.Failed);
            isEntered = false;
        }

        return instance.HasClosed ? new Outcome.Unsatisfiable(new FoundBy("instance", turn)) : null;
    }

    protected override void SerializeState(StateStream stream)
    {
        ppsz.Serialize(stream);
        stream.Serialize(ref turn);
        stream.Serialize(ref lap);
        stream.Serialize(ref isEntered);
        StartInstances(stream.Exchange(instances.Count));
        instances.ForEach(instance => instance.Serialize(stream));
    }

    /// <summary>
    /// One bit for each guess, and one more because Modify wants a bit for the forced variables after them.
    /// </summary>
    private int LastRound(LiteralInstance instance) =>
        1 + (cutoff?.Invoke(variables - instance.Size) ?? ppsz.ProvenCutoff);

    /// <summary>Restricts the formula to the instance's partial assignment. False if that falsifies a clause.</summary>
    private bool Enter(LiteralInstance instance)
    {
        var assignment = ppsz.Assignment;
        assignment.Undo(0);
        while (assignment.Count < instance.Size && !assignment.IsFalsifying)
        {
            assignment.Add(instance[assignment.Count]);
        }

        isEntered = !assignment.IsFalsifying;
        if (isEntered)
        {
            ppsz.Enter(instance.Position);
        }

        return isEntered;
    }

    private void PassTurn()
    {
        (turn, lap) = turn == variables ? (0, lap + 1) : (turn + 1, lap);
        isEntered = false;
        StartInstances(turn + 1);
    }

    private void StartInstances(int count)
    {
        while (instances.Count < count)
        {
            instances.Add(new LiteralInstance(instances.Count, variables));
        }
    }
}
