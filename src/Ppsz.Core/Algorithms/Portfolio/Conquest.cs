using Ppsz.Core.Algorithms.General;
using Ppsz.Core.Cdcl;
using Ppsz.Core.Checkpoints;
using Ppsz.Core.Formulas;
using Ppsz.Core.Search;

namespace Ppsz.Core.Algorithms.Portfolio;

/// <summary>
/// Cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011). A cube is the decisions above an open part of the lead's
/// tree. The learners assume one cube after another, and each that they refute closes that part. No two learners and no
/// two shards then do the same work.
/// </summary>
/// <remarks>
/// Cubes speed up some formulas a great deal and ruin others, and only trying tells which. So whenever the work of
/// learning has doubled, the learners spend a fraction of it on cubes. These come in a random order, which makes the ones
/// that were closed a fair sample. The learners stay with the cubes for as long as that sample promises an early end.
/// </remarks>
internal sealed class Conquest(SearchContext context, GeneralEngine general, LearnerTeam learning)
{
    // Fewer closed cubes than this say little about the rest.
    private const int LeastSample = 4;

    private long trialAt = Knob.Get("trial", IsShared(context) ? 500 : 4000) * 1_000_000L;
    private long trialEnd;
    private long lastSeen;

    // The learners' ticks on cubes, and the parts that they have closed by them.
    private long spent;
    private int closed;
    private bool isOn;

    /// <summary>The share of the lead's tree that the learners have closed.</summary>
    public double Explored { get; private set; }

    /// <summary>Whether a trial is waiting for the lead to make the cubes.</summary>
    public bool NeedsCubes => !isOn && learning.Ticks >= trialAt && context.Options.LeadShare is not 0;

    /// <summary>The learners' ticks for the cubes that are left, while they have decided to stay with them.</summary>
    public double? TicksLeft => isOn && learning.Ticks >= trialEnd ? Estimate : null;

    private double Estimate =>
        closed >= LeastSample && general.Tree is { } tree ? (double)spent / closed * tree.OpenParts : double.MaxValue;

    /// <summary>Closes the parts whose cubes have been refuted, and says what the learners work on next.</summary>
    public Outcome? Run()
    {
        spent += isOn ? learning.Ticks - lastSeen : 0;
        lastSeen = learning.Ticks;
        if (general.Tree is not { } tree)
        {
            return null;
        }

        var (parts, explored) = (tree.OpenParts, tree.Explored);
        var outcome = tree.Close(learning.TakeRefutations(), new FoundBy(LearnerTeam.Name));
        (closed, Explored) = (closed + parts - tree.OpenParts, Explored + tree.Explored - explored);

        // With more hands than a pair, working on the whole formula mostly repeats what the others do.
        var (percent, patience) = IsShared(context) ? (Knob.Get("pc", 100), Knob.Get("pat", 50)) : (Knob.Get("pc", 10), Knob.Get("pat", 3));
        if (NeedsCubes)
        {
            tree.CubeDepth = Knob.Get("cube", 8);
            (isOn, trialEnd) = (tree.HasCubes, learning.Ticks + (learning.Ticks * percent / 100));
        }
        else if (isOn && learning.Ticks >= trialEnd && Estimate > (double)patience * learning.Ticks)
        {
            (isOn, trialAt) = (false, 2 * learning.Ticks);
            if (Knob.Verbose) Console.Error.WriteLine($"c off at {learning.Ticks / 1000000} closed {closed} open {tree.OpenParts} spent {spent / 1000000}");
        }

        return outcome;
    }

    /// <summary>The cubes for the next epoch, in literals of the whole formula, or none.</summary>
    public List<Cube> Cubes() => isOn && general.Tree is { } tree
        ? [.. tree.Cubes.Select(cube => Cube.Of(cube, context.Clauses)).OrderBy(cube => Knob.Get("dfs", 0) > 0 ? 0 : cube.Hash)]
        : [];

    public void Serialize(StateStream state)
    {
        state.Serialize(ref trialAt);
        state.Serialize(ref trialEnd);
        state.Serialize(ref lastSeen);
        state.Serialize(ref spent);
        state.Serialize(ref closed);
        state.Serialize(ref isOn);
        Explored = state.Exchange(Explored);
    }

    private static bool IsShared(SearchContext context) => context.ShardCount > 1 || context.Options.Learners > 2;
}

/// <summary>Literals to assume, with a hash of them that orders the cubes and deals them to the learners.</summary>
internal sealed record Cube(Lit[] Literals, uint Hash)
{
    public static Cube Of(IEnumerable<int> dimacs, ClauseSet formula)
    {
        Lit[] literals = [.. dimacs.Select(formula.FromDimacs)];
        return new(literals, (uint)literals.Aggregate(0UL, (hash, next) => new SplitMix(hash + (uint)next.Code).Next()));
    }
}
