using Ppsz.Core.Checkpoints;
using Ppsz.Core.Search;

namespace Ppsz.Core.Papers;

/// <summary>
/// Liu's Theorem 3: derandomized PPSZ on the whole formula. Round i tries the first 2^⌈i/2⌉ orders only, since Σ has
/// millions at n = 20 already. That is all of Σ from round O(log² n) on, and what one round finds every later one finds
/// too, so the bound stands.
/// </summary>
internal sealed class UniqueEngine : SequentialEngine
{
    private static readonly FoundBy Finder = new("unique");

    private readonly DerandomizedPpsz ppsz;

    public UniqueEngine(SearchContext context)
    {
        ppsz = new DerandomizedPpsz(context, Meter, round => 1L << ((round + 1) / 2));
        ppsz.Enter(LoopPosition.First);
    }

    public override SearchProgress Progress => new()
    {
        Instances = new(1, 1, [new InstanceProgress(0, Ticks, 0, 0, ppsz.Position.Round, ppsz.Position.Order)]),
    };

    protected override Outcome? Step() => ppsz.Step() switch
    {
        RunState.Solved => new Outcome.Satisfiable(ppsz.Assignment.ToModel(), Finder),
        RunState.Failed => new Outcome.Unsatisfiable(Finder),
        _ => null,
    };

    protected override void SerializeState(StateStream state) => ppsz.Serialize(state);
}
