namespace Ppsz.Core.Search;

/// <summary>Where a search stands.</summary>
public sealed record SearchProgress
{
    /// <summary>The work done so far.</summary>
    public long Ticks { get; init; }

    /// <summary>The share of the search tree that is closed, from 0 to 1, if the algorithm has such a tree.</summary>
    public double? Explored { get; init; }

    /// <summary>How the work is divided, for an algorithm with several lanes.</summary>
    public IReadOnlyList<LaneProgress>? Lanes { get; init; }

    /// <summary>Where the n+1 instances stand, for an algorithm that has them.</summary>
    public InstancesProgress? Instances { get; init; }

    /// <summary>The number of tries made by a randomized algorithm.</summary>
    public long? Tries { get; init; }

    /// <summary>An estimate of the seconds until the tree is closed. A model can turn up sooner.</summary>
    public double? EstimatedSecondsLeft { get; init; }

    /// <summary>Adds the estimate, supposing that the rest of the tree closes at the pace of the work so far.</summary>
    public SearchProgress WithEstimate(TimeSpan worked) => this with
    {
        EstimatedSecondsLeft = Explored is > 1e-9 and { } explored ? worked.TotalSeconds * (1 - explored) / explored : null,
    };
}

/// <summary>The work of one lane.</summary>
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
