namespace Ppsz.Core.Algorithms;

/// <summary>What a schedule may change about the General-case search. None of it affects the bound.</summary>
internal sealed record GeneralSettings
{
    /// <summary>Whether the lead simplifies the formula before it searches.</summary>
    public bool Preprocesses { get; init; } = true;

    /// <summary>
    /// The parts of the lead's tree that a shard gets. They differ much in size, so it usually gets many.
    /// </summary>
    public int PartsPerShard { get; init; } = 256;

    /// <summary>How many instances can run at the same time. Each of them holds a tree.</summary>
    public int InstanceGroups { get; init; } = 4;
}
