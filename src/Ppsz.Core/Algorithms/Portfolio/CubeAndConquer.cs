using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms;

/// <summary>
/// Cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011). A cube is the decisions above an open part of the
/// lead's tree. The learners assume one cube after another, and each that they refute closes that part. So shards, and
/// pairs of learners, work on different parts of the problem.
/// </summary>
/// <remarks>
/// Cubes speed up some formulas a great deal and slow down others, and only trying tells which. So the learners take
/// turns: a trial on cubes, and then a rest on the whole formula. The cubes come in a random order, which makes those
/// that were closed a sample of the others. A trial goes on for as long as that sample promises an early end.
/// </remarks>
internal sealed class CubeAndConquer(SearchContext context, GeneralEngine general, LearnerTeam learning)
{
    /// <summary>Fewer cubes would load shards or pairs unevenly, and more would repeat work.</summary>
    public const int CubesEach = 8;

    private const int LeastCubes = 32;

    // Fewer closed cubes than this say little about the rest.
    private const int LeastSample = 3;

    // Each part of the tree holds a path, which may assign most variables.
    private const int MostVariablesInCubes = 1 << 22;

    private readonly TrialSchedule schedule = TrialSchedule.For(context);
    private State state = new() { TurnEnd = TrialSchedule.For(context).FirstTrial / context.IntervalDivisor };

    /// <summary>The share of the lead's tree that the learners have closed.</summary>
    public double Explored => state.Explored;

    /// <summary>Whether a trial is waiting for the lead to make cubes.</summary>
    public bool NeedsCubes =>
        state.IsOn && context.Options.LeadShare is not 0 && general.Tree is not { HasCubes: true };

    /// <summary>The learners' ticks for the cubes that are left, during a trial that has closed some.</summary>
    public double? TicksLeft => state is { IsOn: true, Closed: >= LeastSample, Explored: > 0 }
        ? state.Spent * (1 - general.Explored) / state.Explored
        : null;

    /// <summary>Closes the parts whose cubes have been refuted, and says what the learners work on next.</summary>
    public Outcome? Run()
    {
        var ticks = learning.Ticks;
        (state.Spent, state.LastSeen) = (state.Spent + (state.IsOn ? ticks - state.LastSeen : 0), ticks);
        var outcome = general.Tree is { } tree ? Tend(tree) : null;

        // An estimate from easy cubes says nothing about one that takes as long as all the work before it.
        var isPromising = TicksLeft < schedule.MostLeft * ticks && ticks < 2 * state.LastClosedAt;
        if (ticks >= state.TurnEnd && !isPromising)
        {
            state.IsOn = !state.IsOn;
            state.TurnEnd = ticks + (long)(ticks * (state.IsOn ? schedule.Trial : schedule.Rest));
        }

        return outcome;
    }

    /// <summary>The cubes for the next epoch in their order, or none.</summary>
    public List<Lit[]> Next() => state.IsOn && general.Tree is { } tree
        ? [.. tree.Cubes.Select(cube => cube.Select(context.Clauses.FromDimacs).ToArray()).OrderBy(HashOf)]
        : [];

    public void Serialize(StateStream stream) => stream.Serialize(ref state);

    private static ulong HashOf(Lit[] cube) =>
        cube.Aggregate(0UL, (hash, literal) => new SplitMix(hash + (uint)literal.Code).Next());

    private Outcome? Tend(LeadSearch tree)
    {
        var (parts, explored) = (tree.OpenParts, tree.Explored);
        var outcome = tree.Close(learning.TakeRefutations(), new FoundBy(LearnerTeam.Name));
        state.Closed += parts - tree.OpenParts;
        state.LastClosedAt = tree.OpenParts < parts ? learning.Ticks : state.LastClosedAt;
        state.Explored += tree.Explored - explored;
        if (state.IsOn)
        {
            var most = Math.Max(2, MostVariablesInCubes / (context.Clauses.VariableCount + 1));
            var wanted = Math.Max(LeastCubes, CubesEach * learning.Pairs * context.ShardCount);

            // A shard with one pair has its cubes from the deal. Towards the end, the last cubes are split again.
            var depth = context.ShardCount > 1 && learning.Pairs == 1 ? 0 : int.Log2(Math.Min(wanted, most));
            var isShort = tree.HasCubes && tree.OpenParts < Math.Min(learning.Pairs, most);
            tree.CubeDepth = Math.Max(depth, tree.CubeDepth + (isShort ? 1 : 0));
        }

        return outcome;
    }

    /// <summary>When the learners turn to cubes and away from them.</summary>
    /// <param name="FirstTrial">The ticks of learning before it.</param>
    /// <param name="Trial">The least length of a trial, as a multiple of the ticks of learning before it.</param>
    /// <param name="Rest">The length of a rest, in the same way.</param>
    /// <param name="MostLeft">A trial goes on while the cubes that are left need less than this multiple.</param>
    private sealed record TrialSchedule(long FirstTrial, double Trial, double Rest, double MostLeft)
    {
        /// <summary>
        /// One pair does about as well on the whole formula. But several shards or pairs would mostly repeat each
        /// other there, so they turn to cubes early and stay long.
        /// </summary>
        public static TrialSchedule For(SearchContext context) =>
            context.ShardCount > 1 ? new(FirstTrial: 50_000_000, Trial: 1.5, Rest: 0.4, MostLeft: 50)
            : context.Options.Learners > 2 ? new(FirstTrial: 500_000_000, Trial: 1, Rest: 0.25, MostLeft: 10)
            : new(FirstTrial: 10_000_000_000, Trial: 0.1, Rest: 1, MostLeft: 2);
    }

    /// <summary>All ticks here are those of the learners.</summary>
    private struct State
    {
        public bool IsOn;
        public long TurnEnd;
        public long LastSeen;
        public long LastClosedAt;

        // What all trials have cost and closed.
        public long Spent;
        public int Closed;
        public double Explored;
    }
}
