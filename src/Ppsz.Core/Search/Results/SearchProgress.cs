namespace Ppsz.Core.Search;

/// <summary>Where a search stands.</summary>
public sealed record SearchProgress
{
    /// <summary>The work done so far.</summary>
    public long Ticks { get; init; }

    /// <summary>The share of the search tree that is closed, from 0 to 1, if the algorithm has such a tree.</summary>
    public double? Explored { get; init; }

    /// <summary>How the work is divided, for an algorithm that runs several searches.</summary>
    public IReadOnlyList<LaneProgress>? Lanes { get; init; }

    /// <summary>Where the n+1 instances stand, for an algorithm that has them.</summary>
    public InstancesProgress? Instances { get; init; }

    /// <summary>The number of tries made by a randomized algorithm.</summary>
    public long? Tries { get; init; }

    /// <summary>Where clause learning stands, once it runs.</summary>
    public LearningProgress? Learning { get; init; }

    /// <summary>How many clauses the walk's present values break, once it runs. At 0 it has a model.</summary>
    public int? BrokenClauses { get; init; }

    /// <summary>
    /// An estimate of the ticks until the tree is closed. There is one only while the tree closes at a steady pace and
    /// has much of the work. A model can turn up sooner.
    /// </summary>
    public double? EstimatedTicksLeft { get; init; }

    /// <summary><see cref="EstimatedTicksLeft"/> in seconds.</summary>
    public double? EstimatedSecondsLeft { get; init; }

    /// <summary>What to try instead, once the run looks unlikely to end soon.</summary>
    public string? Advice { get; init; }

    /// <summary>The options that <see cref="Advice"/> suggests, if it suggests any.</summary>
    public Suggestion? Suggestion { get; init; }

    /// <summary>Adds <see cref="EstimatedSecondsLeft"/>, given the time that the ticks so far have taken.</summary>
    public SearchProgress WithEstimate(TimeSpan worked) =>
        this with { EstimatedSecondsLeft = Ticks > 0 ? worked.TotalSeconds * EstimatedTicksLeft / Ticks : null };

    /// <summary>The share of all ticks that the search of this name has had, from 0 to 1.</summary>
    internal double ShareOf(string search) =>
        (Lanes?.FirstOrDefault(entry => entry.Lane == search)?.Ticks ?? 0) / Math.Max(1.0, Ticks);
}

/// <summary>The work of one search of an algorithm.</summary>
/// <param name="Lane">Its name, as in <see cref="FoundBy.Lane"/>.</param>
/// <param name="Ticks">The work that it has done.</param>
public sealed record LaneProgress(string Lane, long Ticks);

/// <summary>Where the n+1 instances stand.</summary>
/// <param name="Total">n+1, for the n variables that occur in a clause.</param>
/// <param name="Started">How many have had a turn.</param>
/// <param name="Sample">The started instances, or an even sample of <see cref="SampleSize"/> of them.</param>
public sealed record InstancesProgress(int Total, int Started, IReadOnlyList<InstanceProgress> Sample)
{
    /// <summary>The most instances that a sample holds.</summary>
    public const int SampleSize = 64;
}

/// <summary>Where one instance stands. All positions count from 0.</summary>
/// <param name="Instance">The number of variables that it fixes.</param>
/// <param name="Ticks">The work that it has done.</param>
/// <param name="VariableSet">Which choice of variables it is on.</param>
/// <param name="Assignment">Which assignment of those variables it is on.</param>
/// <param name="Stage">Its stage on that assignment; each doubles the work of the one before.</param>
/// <param name="Order">Which order of the hash family it is on.</param>
public sealed record InstanceProgress(int Instance, long Ticks, long VariableSet, long Assignment, int Stage, long Order);
